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
	Command    string      `json:"command,omitempty"`
	Candidates []Candidate `json:"candidates"`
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
	// Frontier marks a candidate that no other beats, Baseline marks Reed-Solomon
	// with conventional repair, and Chosen marks the recommendation.
	Frontier bool `json:"frontier"`
	Baseline bool `json:"baseline"`
	Chosen   bool `json:"chosen"`
}
