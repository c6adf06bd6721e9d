// Package span chooses, share by share, the symbols that add to what a receiver
// already knows.
package span

import "github.com/regensim/regensim/codes/gf"

// Goal follows the span of the symbols received, as linear maps of the file, on
// the way to some target symbols.
type Goal struct {
	received, withTarget *gf.Basis
}

// NewGoal returns the goal of spanning the rows of the targets, which are at
// least one.
func NewGoal(targets ...*gf.Matrix) *Goal {
	f, cols := targets[0].Field(), targets[0].Cols()
	g := &Goal{f.NewBasis(cols), f.NewBasis(cols)}
	for _, target := range targets {
		Extend(g.withTarget, target)
	}
	return g
}

// Offer receives the rows of m that add to the span, and lists them.
func (g *Goal) Offer(m *gf.Matrix) []int {
	rows := Extend(g.received, m)
	for _, i := range rows {
		g.withTarget.Add(m.Row(i))
	}
	return rows
}

// Rank returns the number of symbols received.
func (g *Goal) Rank() int { return g.received.Rank() }

// Reached reports whether the symbols received determine the target.
func (g *Goal) Reached() bool { return g.received.Rank() == g.withTarget.Rank() }

// Extend adds the rows of m to a basis, and lists those that made it grow.
func Extend(basis *gf.Basis, m *gf.Matrix) []int {
	var grew []int
	for i := range m.Rows() {
		if basis.Add(m.Row(i)) {
			grew = append(grew, i)
		}
	}
	return grew
}
