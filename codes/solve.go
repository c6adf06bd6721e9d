package codes

import (
	"fmt"
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/internal/limits"
)

// solve finds Combine from the generators G alone. It is the solution U of
//
//	[U_1 … U_d] · [Help_1·G_1; …; Help_d·G_d] = G_lost.
func (s *Scheme) solve(c Code) error {
	p := c.Params()
	if err := checkSolvable(countRows(s.Help)+len(s.Lost)*p.L, p.M); err != nil {
		return err
	}
	u, ok := stackMessages(c, s.Helpers, s.Help).Express(stackGenerators(c, s.Lost))
	if !ok {
		return fmt.Errorf("the messages of shares %v do not determine the lost %v", s.Helpers, s.Lost)
	}
	s.Combine = make([]*gf.Matrix, len(s.Help))
	first := 0
	for h, help := range s.Help {
		s.Combine[h] = c.Field().NewMatrix(u.Rows(), help.Rows())
		for i := range u.Rows() {
			copy(s.Combine[h].Row(i), u.Row(i)[first:])
		}
		first += help.Rows()
	}
	return nil
}

// sizeError is the error of a job that a limit refuses.
type sizeError struct{ error }

func tooLarge(err error) error {
	return sizeError{fmt.Errorf("the code is too large for this: %w", err)}
}

// checkSolvable refuses to eliminate in a matrix that is past the limits.
func checkSolvable(rows, cols int) error {
	r, c := float64(rows), float64(cols)
	return checkCost(r*(r+c), r*c*min(r, c))
}

func checkCost(entries, work float64) error {
	err := limits.Entries.Check(entries)
	if err == nil {
		err = limits.Work.Check(work)
	}
	if err != nil {
		return tooLarge(err)
	}
	return nil
}

func countRows(ms []*gf.Matrix) int {
	rows := 0
	for _, m := range ms {
		rows += m.Rows()
	}
	return rows
}

func stackGenerators(c Code, shares []int) *gf.Matrix {
	gs := make([]*gf.Matrix, len(shares))
	for i, share := range shares {
		gs[i] = c.Generator(share)
	}
	return gf.Stack(gs...)
}

func stackMessages(c Code, helpers []int, help []*gf.Matrix) *gf.Matrix {
	ms := []*gf.Matrix{c.Field().NewMatrix(0, c.Params().M)}
	for h, share := range helpers {
		ms = append(ms, help[h].Mul(c.Generator(share)))
	}
	return gf.Stack(ms...)
}

// wholeShares returns the messages of count helpers that send all that they hold.
func wholeShares(c Code, count int) []*gf.Matrix {
	return slices.Repeat([]*gf.Matrix{c.Field().Identity(c.Params().L)}, count)
}

// tooFew is the error for shares that do not determine what is wanted.
func tooFew(k, have int) error {
	return &TooFewError{Need: max(k, have+1), Have: have}
}
