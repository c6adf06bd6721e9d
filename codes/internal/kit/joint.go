package kit

import (
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/span"
	"github.com/regensim/regensim/internal/limits"
)

// JointByRank is JointHelp for a regenerating code in which a helper's message
// for a lost share does not depend on who else helps. Nearest first, each helper
// sends those symbols of its messages for all the lost shares that add to the span
// of what has been sent, until that span holds the lost shares.
//
// This reaches the 3(k−2)² symbols of Duursma and Wang, "Multilinear algebra for
// minimum storage regenerating codes", Appendix A. The error is codes.ErrNoScheme
// where it would take the whole file, or is too large to work out.
func JointByRank(c codes.Code, lost, candidates []int, message func(lost, helper int) *gf.Matrix) ([]int, []*gf.Matrix, error) {
	p := c.Params()
	rows, cols := float64(len(lost))*float64(p.D*p.Beta+p.L), float64(p.M)
	if len(lost) > p.N-p.K || limits.Entries.Check(3*rows*cols) != nil || limits.Work.Check(3*rows*cols*min(rows, cols)) != nil {
		return nil, nil, codes.ErrNoScheme
	}
	targets := make([]*gf.Matrix, len(lost))
	for i, share := range lost {
		targets[i] = c.Generator(share)
	}
	goal := span.NewGoal(targets...)
	var helpers []int
	var messages []*gf.Matrix
	for _, h := range candidates {
		offers := make([]*gf.Matrix, len(lost))
		for i, share := range lost {
			offers[i] = message(share, h)
		}
		offer := gf.Stack(offers...)
		added := goal.Offer(offer.Mul(c.Generator(h)))
		if goal.Rank() == p.M {
			return nil, nil, codes.ErrNoScheme
		}
		if len(added) == 0 {
			continue
		}
		helpers, messages = append(helpers, h), append(messages, offer.PickRows(added))
		if goal.Reached() {
			return helpers, messages, nil
		}
	}
	if len(candidates)+len(lost) == p.N {
		return nil, nil, codes.ErrNoScheme
	}
	return nil, nil, &codes.TooFewError{Need: max(min(p.D, p.N-len(lost)), len(candidates)+1), Have: len(candidates)}
}
