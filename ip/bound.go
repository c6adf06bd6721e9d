package ip

import (
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/topology"
)

// Bound returns Patra and Barg's lower bound on the symbols that cross the links
// of the tree. By their Lemma II.2 and Corollary II.4, a link with a helpers
// behind it carries at least
//
//	max(min(a, d-k+1)·β, ⌈a·l/d⌉).
//
// It applies to the repair of one whole share of a regenerating code from d
// helpers; otherwise ok is false. The lemma's proof assumes that the file size
// meets the cut-set bound, which exact-repair interior codes do not, so for them
// this is the paper's figure rather than a theorem.
func Bound(c codes.Params, s *codes.Scheme, t *topology.Tree) (symbols int64, ok bool) {
	if !c.Regenerating || len(s.Lost) != 1 || len(s.Helpers) != c.D || s.Combine[0].Rows() != c.L ||
		c.D < c.K || (c.D-c.K+1)*c.Beta > c.L {
		return 0, false
	}
	for _, help := range s.Help {
		if help.Rows() != c.Beta {
			return 0, false
		}
	}
	return t.Cost(func(a int) int { return max(min(a, c.D-c.K+1)*c.Beta, (a*c.L+c.D-1)/c.D) }), true
}
