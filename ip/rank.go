package ip

import (
	"slices"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/topology"
)

// Ranks sees a scheme's partial sums as linear maps of the file. A partial sum
// has l symbols, but may range over a space of fewer dimensions. This goes
// beyond Patra and Barg.
type Ranks struct {
	scheme *codes.Scheme
	// terms[h] is U_h S_h as a map of the file.
	terms []*gf.Matrix
	// relations[h] is helper h's columns of a basis of the linear relations that
	// hold among all the messages.
	relations []*gf.Matrix
}

// NewRanks prepares the ranks of a scheme of c. It fails if the code is too large.
func NewRanks(c codes.Code, s *codes.Scheme) (*Ranks, error) {
	messages, err := s.Messages(c)
	if err != nil {
		return nil, err
	}
	relations := messages.Transpose().NullSpace()
	r := &Ranks{scheme: s}
	at := 0
	for h, help := range s.Help {
		own := make([]int, help.Rows())
		for i := range own {
			own[i] = at + i
		}
		at += len(own)
		r.terms = append(r.terms, s.Combine[h].Mul(messages.PickRows(own)))
		r.relations = append(r.relations, relations.PickCols(own))
	}
	return r, nil
}

func sum(maps []*gf.Matrix, which []int) *gf.Matrix {
	total := maps[which[0]]
	for _, i := range which[1:] {
		total = total.Add(maps[i])
	}
	return total
}

// Of returns the rank of the partial sum over one or more helpers, which are
// indices into the scheme's.
func (r *Ranks) Of(helpers []int) int { return sum(r.terms, helpers).Rank() }

// Plan adds the repair to p, and returns the scheme's target at the root of the
// tree. Each relay sends only as many symbols of its partial sum as that has
// rank. The other symbols are fixed combinations of those, which the next relay
// folds into its own sum.
func (r *Ranks) Plan(p *engine.Plan, t *topology.Tree) engine.Value {
	// A part's label is the place in maps of its term, as a map of the file.
	maps := slices.Clone(r.terms)
	return p.Sum(p.Gather(t, message(p, r.scheme), func(held []engine.Part) []engine.Part {
		if len(held) == 1 && held[0].Label >= len(r.terms) {
			return held // a lone partial sum is already as short as its rank
		}
		labels := make([]int, len(held))
		for i := range held {
			labels[i] = held[i].Label
		}
		partial := sum(maps, labels)
		basis := partial.IndependentRows()
		if len(basis) == 0 {
			return nil
		}
		expand, _ := partial.PickRows(basis).Express(partial) // a basis spans every row
		for i := range held {
			held[i].Map = held[i].Map.(*gf.Matrix).PickRows(basis)
		}
		maps = append(maps, partial)
		return append(held[:0], engine.Part{Term: engine.Term{Map: expand, In: p.Sum(held)}, Label: len(maps) - 1})
	}))
}

// Floor returns the least that can cross the links of the tree, given this
// scheme's messages. No function of the messages of A that completes the repair
// is shorter than
//
//	rank(W, messages outside A) − rank(messages outside A).
//
// That is the rank of W on the files whose messages outside A vanish. There the
// messages of A obey just the relations R_A, and W is U_A applied to them, so it
// equals rank(R_A, U_A) − rank(R_A), which needs smaller matrices.
func (r *Ranks) Floor(t *topology.Tree) int64 {
	behind := make([][]int, len(t.Nodes))
	var total int64
	for i := len(t.Nodes) - 1; i > 0; i-- {
		n := t.Nodes[i]
		if n.Helper >= 0 {
			behind[i] = append(behind[i], n.Helper)
		}
		behind[n.Parent] = append(behind[n.Parent], behind[i]...)
		if len(behind[i]) == 0 {
			continue
		}
		var R, U []*gf.Matrix
		for _, h := range behind[i] {
			R, U = append(R, r.relations[h]), append(U, r.scheme.Combine[h])
		}
		relations := gf.Beside(R...)
		total += int64(len(n.Route)) * int64(gf.Stack(relations, gf.Beside(U...)).Rank()-relations.Rank())
		behind[i] = nil
	}
	return total
}
