package codes

import (
	"fmt"
	"math/big"
)

// VerifyOptions control Verify. The zero value is ready.
type VerifyOptions struct {
	// Budget is the most cases in each check. Zero chooses, from the code's sizes
	// alone, as many as take a few seconds at most. Whatever it is, a code that names
	// its helpers has every share repaired.
	Budget int
	// Seed picks the file, and the sample where the cases are more than the budget.
	Seed uint64
	// Progress, unless nil, is called after each case.
	Progress func(done, total int64)
}

// Verification is what Verify found.
type Verification struct {
	// OK says that no case that the code promises failed.
	OK   bool   `json:"ok"`
	Seed uint64 `json:"seed"`

	Field int `json:"field"`
	N     int `json:"n"`
	K     int `json:"k"`
	D     int `json:"d"`
	L     int `json:"l"`
	Beta  int `json:"beta"`
	M     int `json:"M"`

	// Retrieval is over the sets of k shares, or of as many as a Tolerant code
	// promises the file from. KSubsets is then over the sets of k, and else nil.
	Retrieval Check  `json:"retrieval"`
	KSubsets  *Check `json:"k_subsets,omitempty"`
	// Repair is over the pairs of a lost share and a set of d helpers. For a code
	// that names its helpers it is over the shares, each with all the others at hand.
	// DSubsets is then over those pairs if they are within the budget, and else nil.
	Repair   Check  `json:"repair"`
	DSubsets *Check `json:"d_subsets,omitempty"`
	// Decoded lists the shares checked that have no repair scheme of their own, and
	// are decoded from k shares.
	Decoded []int `json:"decoded_shares,omitempty"`

	// CutSet is nil unless the code is regenerating.
	CutSet *CutSet `json:"cut_set,omitempty"`
	// Access is nil if no share has a scheme of its own.
	Access *Access `json:"access,omitempty"`
	// Traffic is the mean, over the same repairs, of the symbols that the helpers
	// send for each symbol rebuilt.
	Traffic float64 `json:"traffic,omitempty"`
	Update  Update  `json:"update"`
}

// Check counts the cases of one kind. Each was tried with real bytes.
type Check struct {
	// Shares is the number of shares at hand in each case.
	Shares int `json:"shares"`
	// Checked of the Total cases were tried: all if Exhaustive, else a seeded sample.
	Total      *big.Int `json:"total"`
	Checked    int      `json:"checked"`
	Exhaustive bool     `json:"exhaustive"`
	// Unpromised cases do not serve, and the code does not say that they would. In
	// Repair, each is tried again with all the other shares at hand.
	Unpromised int `json:"unpromised"`
	Failed     int `json:"failed"`
	// Failure is the first case that failed.
	Failure *Failure `json:"failure,omitempty"`
}

// String says in a line what was checked and how it went.
func (c Check) String() string {
	text := fmt.Sprintf("all %d", c.Checked)
	if !c.Exhaustive {
		text = fmt.Sprintf("a sample of %d of %.10g", c.Checked, new(big.Float).SetPrec(64).SetInt(c.Total))
	}
	text += fmt.Sprintf(" checked: %d exact", c.Checked-c.Unpromised-c.Failed)
	if c.Unpromised > 0 {
		text += fmt.Sprintf(", %d not promised by the code", c.Unpromised)
	}
	if c.Failed > 0 {
		text += fmt.Sprintf(", %d failed", c.Failed)
	}
	return text
}

// Failure is a case that a code promises and fails.
type Failure struct {
	// Lost is the share to repair, or nil for a retrieval.
	Lost   *int   `json:"lost,omitempty"`
	Shares []int  `json:"shares"`
	Reason string `json:"reason"`
}

func (f Failure) String() string {
	if f.Lost == nil {
		return fmt.Sprintf("retrieval from shares %v fails: %s", f.Shares, f.Reason)
	}
	return fmt.Sprintf("repair of share %d from shares %v fails: %s", *f.Lost, f.Shares, f.Reason)
}

// CutSet compares M with the cut-set bound of Dimakis et al., "Network coding for
// distributed storage systems":
//
//	M ≤ Σ_{i<k} min(l, (d−i)·β).
type CutSet struct {
	// Gap is Bound − M, in symbols.
	Bound int `json:"bound"`
	Gap   int `json:"gap"`
}

// Access is the access ratio of Wang, Tamo and Bruck, "Explicit minimum storage
// regenerating codes", §V: the symbols that a repair reads, as a fraction of the
// (n−1)·l that survive. It is the mean over the repairs checked, leaving out the
// shares that are decoded.
type Access struct {
	Ratio float64 `json:"ratio"`
	// Fraction is the ratio in lowest terms, such as "13/21".
	Fraction string `json:"fraction"`
}

// Update is the update parameter of the same paper: the number of stored symbols
// that depend on one symbol of the file.
type Update struct {
	Min  int     `json:"min"`
	Mean float64 `json:"mean"`
	Max  int     `json:"max"`
	// Checked symbols of the file were tried: all if Exhaustive, else a seeded sample.
	Checked    int  `json:"checked"`
	Exhaustive bool `json:"exhaustive"`
}
