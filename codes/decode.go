package codes

import (
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/payload"
	"github.com/regensim/regensim/codes/internal/span"
)

// Decode returns the scheme that rebuilds the lost shares from the nearest
// candidates that determine them, without the code's own help messages. When
// M = k·l they send whole shares; otherwise only the symbols that are used. The
// error is a *TooFewError if the candidates do not determine the lost shares.
func Decode(c Code, lost, candidates []int) (*Scheme, error) {
	p := c.Params()
	if err := checkLoss(p.N, lost, candidates); err != nil {
		return nil, err
	}
	s := &Scheme{Lost: slices.Clone(lost), Decoded: true}
	var err error
	if _, ok := c.(Decoder); ok && p.M == p.K*p.L {
		err = s.decodeStructured(c, candidates)
	} else {
		err = s.decodeGeneric(c, candidates)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// decodeStructured decodes an MDS code from its k nearest shares.
func (s *Scheme) decodeStructured(c Code, candidates []int) error {
	p := c.Params()
	if len(candidates) < p.K {
		return tooFew(p.K, len(candidates))
	}
	entries := float64(len(s.Lost)) * float64(p.L) * float64(p.M)
	if err := checkCost(entries, entries*float64(p.L)); err != nil {
		return err
	}
	s.Helpers, s.Help = slices.Clone(candidates[:p.K]), wholeShares(c, p.K)
	if r, ok := c.(Rebuilder); ok {
		if s.Combine = r.Rebuild(s.Lost, s.Helpers); s.Combine != nil {
			return nil
		}
	}
	// A structured decoder spends some 4k operations on each of its M symbols.
	if err := checkCost(0, 4*float64(p.K)*float64(p.M)*float64(p.M)); err != nil {
		return err
	}
	decoder := c.(Decoder).Decoder(s.Helpers)
	for h := range s.Helpers {
		s.Combine = append(s.Combine, c.Field().Dense(contribution{c, decoder, s.Lost, h}))
	}
	return nil
}

// contribution maps one of the k shares that a decoder reads to the lost shares,
// with the other k−1 taken as zero.
type contribution struct {
	code    Code
	decoder gf.Map
	lost    []int
	helper  int
}

func (m contribution) Rows() int { return len(m.lost) * m.Cols() }
func (m contribution) Cols() int { return m.code.Params().L }

func (m contribution) Apply(dst, src gf.Block) {
	shares := gf.NewBlock(m.decoder.Cols(), src.Width)
	copy(shares.Data[m.helper*len(src.Data):], src.Data)
	share := encoder(m.code, payload.Apply(m.decoder, shares))
	for i, lost := range m.lost {
		copy(dst.Data[i*len(src.Data):], share(lost).Data)
	}
}

// decodeGeneric takes shares, each for what it adds to the span of those before
// it, until the lost shares add nothing more.
func (s *Scheme) decodeGeneric(c Code, candidates []int) error {
	p, f := c.Params(), c.Field()
	if err := checkSolvable(p.M+len(s.Lost)*p.L, p.M); err != nil {
		return err
	}
	goal, identity := span.NewGoal(stackGenerators(c, s.Lost)), f.Identity(p.L)
	for _, share := range candidates {
		rows := goal.Offer(c.Generator(share))
		if len(rows) == 0 {
			continue
		}
		s.Helpers, s.Help = append(s.Helpers, share), append(s.Help, identity.PickRows(rows))
		if goal.Reached() {
			break
		}
	}
	if len(s.Helpers) == 0 || !goal.Reached() {
		return tooFew(p.K, len(candidates))
	}
	if err := s.solve(c); err != nil {
		return err
	}
	s.dropUnused(p.M == p.K*p.L)
	return nil
}

// dropUnused removes the helpers that the target does not depend on and, unless
// messages are to stay whole, such symbols of the others.
func (s *Scheme) dropUnused(whole bool) {
	kept := 0
	for h, u := range s.Combine {
		used := usedColumns(u)
		if len(used) == 0 {
			continue
		}
		s.Helpers[kept], s.Help[kept], s.Combine[kept] = s.Helpers[h], s.Help[h], u
		if !whole {
			s.Help[kept], s.Combine[kept] = s.Help[h].PickRows(used), u.PickCols(used)
		}
		kept++
	}
	s.Helpers, s.Help, s.Combine = s.Helpers[:kept], s.Help[:kept], s.Combine[:kept]
}

// usedColumns lists the columns of m that are not zero.
func usedColumns(m *gf.Matrix) []int {
	union := make([]gf.Elem, m.Cols())
	for i := range m.Rows() {
		for j, x := range m.Row(i) {
			union[j] |= x
		}
	}
	var used []int
	for j, x := range union {
		if x != 0 {
			used = append(used, j)
		}
	}
	return used
}
