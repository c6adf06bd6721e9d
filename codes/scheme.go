package codes

import (
	"errors"
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/internal/limits"
)

// Scheme says how to rebuild a target, which is the lost shares stacked or a part
// of them:
//
//	target = Σ_h Combine[h] · Help[h] · (share Helpers[h])
//
// It is read only.
type Scheme struct {
	// Lost and Helpers are share numbers. The helpers are nearest first.
	Lost, Helpers []int
	Help, Combine []*gf.Matrix
	// Decoded says that it decodes from k shares, not by the code's own scheme.
	Decoded bool
}

// Repair returns the code's own scheme for the lost shares, with helpers from
// candidates, which are nearest first. One share that has no such scheme is
// decoded; for several the error is ErrNoScheme. The error is a *TooFewError if
// the candidates do not serve.
func Repair(c Code, lost, candidates []int) (*Scheme, error) {
	if err := checkLoss(c.Params().N, lost, candidates); err != nil {
		return nil, err
	}
	helpers, help, err := ownHelp(c, lost, candidates)
	if err != nil {
		if len(lost) == 1 && errors.Is(err, ErrNoScheme) {
			return Decode(c, lost, candidates)
		}
		return nil, err
	}
	s := &Scheme{Lost: slices.Clone(lost), Helpers: helpers, Help: help}
	if combiner, ok := c.(Combiner); ok {
		s.Combine = combiner.Combine(s.Lost, helpers)
	}
	if s.Combine == nil {
		if err := s.solve(c); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func ownHelp(c Code, lost, candidates []int) ([]int, []*gf.Matrix, error) {
	if len(lost) == 1 {
		return c.Help(lost[0], candidates)
	}
	if joint, ok := c.(JointHelper); ok {
		return joint.JointHelp(lost, candidates)
	}
	return nil, nil, ErrNoScheme
}

// Partial returns the scheme with the same messages whose target is only the
// given symbols of this one's, counted from 0.
func (s *Scheme) Partial(symbols []int) *Scheme {
	part := *s
	part.Combine = make([]*gf.Matrix, len(s.Combine))
	for h, u := range s.Combine {
		part.Combine[h] = u.PickRows(symbols)
	}
	return &part
}

// Messages returns all the messages, stacked, as linear maps of the file. The
// columns are in some basis that keeps the rank of every combination of rows.
func (s *Scheme) Messages(c Code) (*gf.Matrix, error) {
	rows := countRows(s.Help)
	if s.independent(c) {
		if err := limits.Entries.Check(float64(rows) * float64(rows)); err != nil {
			return nil, tooLarge(err)
		}
		return c.Field().Identity(rows), nil
	}
	if err := checkSolvable(rows, c.Params().M); err != nil {
		return nil, err
	}
	messages := stackMessages(c, s.Helpers, s.Help)
	if messages.Cols() > rows {
		messages = messages.PickCols(messages.Transpose().IndependentRows())
	}
	return messages, nil
}

// independent reports whether the sizes alone show the messages to be linearly
// independent. When M = k·l, any k shares are. If also d messages of l/(d−k+1)
// symbols repair a share, then k−1 of the shares and the other d−k+1 messages
// determine all k·l symbols of the file, so they have none to spare. Nor do
// l symbols that repair a share of a Collector.
func (s *Scheme) independent(c Code) bool {
	p := c.Params()
	if _, ok := c.(Collector); ok && countRows(s.Help) == p.L {
		return true
	}
	if _, ok := c.(Decoder); !ok || p.M != p.K*p.L {
		return false
	}
	spare := len(s.Helpers) - p.K + 1
	return spare <= 1 || !slices.ContainsFunc(s.Help, func(m *gf.Matrix) bool { return m.Rows()*spare != p.L })
}
