// Package advise measures every code, strategy and tree that fits a network,
// and finds those that no other beats on storage, traffic and time together.
package advise

import "github.com/regensim/regensim/scenarios"

// adviceFormat is the version of the JSON that Advice marshals to.
const adviceFormat = 1

// Advice is what was measured and what is recommended. It marshals to the JSON
// that `sim advise --format json` prints.
type Advice struct {
	Format   int    `json:"format"`
	Topology string `json:"topology"`
	N        int    `json:"n"`
	K        int    `json:"k"`
	// MaxL is the most symbols that a share of a candidate may have.
	MaxL int `json:"max_l"`
	// ShareSize is the bytes in a Reed-Solomon share. Every candidate stores the
	// same file, of K times this size.
	ShareSize int64  `json:"share_size"`
	Version   string `json:"version,omitempty"`
	// Command asks the same question again.
	Command string `json:"command,omitempty"`
	// Placement says where the shares lie, and Rule how the choice was made.
	Placement string `json:"placement,omitempty"`
	Rule      string `json:"rule,omitempty"`
	// Scenario is the choice as a scenario file, with absolute paths.
	Scenario string `json:"scenario,omitempty"`
	// Candidates are in order of overhead, then traffic, then time.
	Candidates []Candidate `json:"candidates"`
	// TooLarge has codes that fit n and k but have l above MaxL, least l first.
	TooLarge []scenarios.CodeInfo `json:"too_large,omitempty"`
	// Skipped has a sentence for each candidate that could not be run, and Failures
	// for each that rebuilt wrong bytes or none. Neither kind is in Candidates.
	Skipped  []string `json:"skipped,omitempty"`
	Failures []string `json:"failures,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Candidate is one code, repaired by one strategy on one kind of tree. Its
// figures are means over the loss of each share in turn.
type Candidate struct {
	Code     scenarios.CodeInfo `json:"code"`
	Strategy string             `json:"strategy"`
	Tree     string             `json:"tree"`
	// Overhead is the bytes stored for each byte of the file.
	Overhead float64 `json:"overhead"`
	// Traffic is the bytes moved in one repair, over every link crossed, in units
	// of Advice.ShareSize. For a code that stores no more than Reed-Solomon, that
	// is the bytes moved for each byte rebuilt.
	Traffic float64 `json:"traffic"`
	Seconds float64 `json:"seconds"`
	// CrossRack is the part of Traffic that passes between racks, counted once.
	CrossRack float64 `json:"cross_rack"`
	// Survives is how many shares may be lost, whichever they are. It is n-k for
	// most codes, and less for a locally repairable one.
	Survives int `json:"survives"`
	// Frontier marks a candidate that no other beats: none that survives as many
	// losses is as good in overhead, traffic and time, and better in one. Baseline
	// marks Reed-Solomon with conventional repair, and Chosen the recommendation.
	Frontier bool `json:"frontier"`
	Baseline bool `json:"baseline"`
	Chosen   bool `json:"chosen"`
}
