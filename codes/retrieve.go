package codes

import (
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/span"
)

// Retrieval says how a collector gets the file. It is read only.
type Retrieval struct {
	// Helpers are share numbers, nearest first. Help makes each one's message.
	Helpers []int
	Help    []*gf.Matrix
	// Decode maps the messages, stacked in that order, to the file.
	Decode gf.Map
}

// Retrieve returns the way to get the file from the nearest candidates: k of
// them, or more where those do not determine it. Each sends its whole share or,
// if optimal is set, only as many symbols as it adds to the rank of those before
// it, which makes M in all. The error is a *TooFewError if the candidates do not
// determine the file.
func Retrieve(c Code, candidates []int, optimal bool) (*Retrieval, error) {
	p := c.Params()
	if err := checkShares(p.N, candidates); err != nil {
		return nil, err
	}
	decoder, decodes := c.(Decoder)
	collector, collects := c.(Collector)
	collects = collects && optimal
	decodes = decodes && (!optimal || p.M == p.K*p.L)
	if !decodes && !collects {
		return retrieveGeneric(c, candidates, optimal)
	}
	if len(candidates) < p.K {
		return nil, tooFew(p.K, len(candidates))
	}
	r := &Retrieval{Helpers: slices.Clone(candidates[:p.K])}
	if collects {
		r.Help, r.Decode = collector.Collect(r.Helpers)
	} else {
		r.Help, r.Decode = wholeShares(c, p.K), decoder.Decoder(r.Helpers)
	}
	return r, nil
}

func retrieveGeneric(c Code, candidates []int, optimal bool) (*Retrieval, error) {
	p, f := c.Params(), c.Field()
	if err := checkSolvable(max(p.M, p.K*p.L), p.M); err != nil {
		return nil, err
	}
	r, basis, identity := &Retrieval{}, f.NewBasis(p.M), f.Identity(p.L)
	for i, share := range candidates {
		if basis.Rank() == p.M && i >= p.K {
			break
		}
		switch rows := span.Extend(basis, c.Generator(share)); {
		case optimal && len(rows) > 0:
			r.Helpers, r.Help = append(r.Helpers, share), append(r.Help, identity.PickRows(rows))
		case !optimal && (len(rows) > 0 || i < p.K):
			r.Helpers, r.Help = append(r.Helpers, share), append(r.Help, identity)
		}
	}
	if basis.Rank() < p.M {
		return nil, tooFew(p.K, len(candidates))
	}
	// The messages have rank M, so they express every symbol of the file.
	r.Decode, _ = stackMessages(c, r.Helpers, r.Help).Express(f.Identity(p.M))
	return r, nil
}
