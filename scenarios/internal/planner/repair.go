package planner

import (
	"context"
	"errors"
	"slices"

	"github.com/regensim/regensim/af"
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/ip"
	"github.com/regensim/regensim/topology"
)

// Repair plans the next stage of a stripe's repair, avoiding what is down. The
// error is a *ShortError if none of its lost shares can be rebuilt.
func (p *Planner) Repair(ctx context.Context, st *Stripe, down topology.Outage) (*Stage, error) {
	c, err := p.choose(st, down)
	if errors.Is(err, codes.ErrNoScheme) || errors.Is(err, errApart) {
		return nil, input.Keyf("method", "repair.method is joint, but %w; use auto, sequential or decode", err)
	} else if err != nil {
		return nil, err
	}
	if p.Tree == "optimal" {
		return p.optimal(ctx, st, c)
	}
	build := p.search.BFSTree
	switch p.Tree {
	case "chain":
		build = p.search.ChainTree
	case "binomial":
		build = p.search.BinomialTree
	case "rack":
		build = p.search.RackTree
	}
	helpers := st.hostsOf(c.scheme.Helpers)
	return p.stage(st, c, c.scheme, helpers, build(helpers, st.Index))
}

// target narrows a scheme to the symbols that were lost.
func (p *Planner) target(s *codes.Scheme) *codes.Scheme {
	if p.Symbols == nil {
		return s
	}
	var rows []int
	for i := range s.Lost {
		for _, symbol := range p.Symbols {
			rows = append(rows, i*p.params.L+symbol)
		}
	}
	return s.Partial(rows)
}

// ranked is a scheme with its ranks.
type ranked struct {
	scheme *codes.Scheme
	ranks  *ip.Ranks
}

// ranks keeps those of the last two schemes, since the search for a tree goes
// back and forth between the nearest helpers and others.
func (p *Planner) ranks(s *codes.Scheme) (*ip.Ranks, error) {
	for _, r := range p.ranked {
		if r.scheme != nil && r.scheme.Decoded == s.Decoded && slices.Equal(r.scheme.Lost, s.Lost) && slices.Equal(r.scheme.Helpers, s.Helpers) {
			return r.ranks, nil
		}
	}
	ranks, err := ip.NewRanks(p.code, p.target(s))
	if err != nil {
		return nil, input.Keyf("strategies", "ip-rank needs this code's messages as matrices: %w", err)
	}
	p.ranked = [2]ranked{{s, ranks}, p.ranked[0]}
	return ranks, nil
}

// stage runs the strategy over the tree, whose Helper fields index both the
// scheme's helpers and their hosts.
func (p *Planner) stage(st *Stripe, c *choice, whole *codes.Scheme, helpers []int, t *topology.Tree) (*Stage, error) {
	s := p.target(whole)
	stage := &Stage{Plan: p.newPlan(), Delivers: slices.Clone(c.lost), Method: "repair", Helpers: helpers, HelperSymbols: int64(symbolsOf(s.Help))}
	if s.Decoded {
		stage.Method = "decode"
	} else if len(c.lost) > 1 {
		stage.Method = "joint"
	}
	if bound, ok := ip.Bound(p.params, s, t); ok {
		stage.Bound = &bound
	}
	var rebuilt engine.Value
	switch p.Strategy {
	case "af":
		rebuilt = af.Plan(stage.Plan, s, t)
	case "ip":
		rebuilt = ip.Plan(stage.Plan, s, t)
	default:
		ranks, err := p.ranks(whole)
		if err != nil {
			return nil, err
		}
		rebuilt, stage.Floor = ranks.Plan(stage.Plan, t), new(ranks.Floor(t))
	}
	rows := rebuilt.Rows() / len(c.lost)
	for i, share := range c.lost {
		v := rebuilt.Slice(i*rows, (i+1)*rows)
		if i > 0 {
			v = stage.Plan.Send(st.Hosts[share], c.onward[i-1], v)
			if stage.Floor != nil {
				*stage.Floor += int64(rows * len(c.onward[i-1]))
			}
		}
		stage.Plan.Deliver(share, v)
	}
	return stage, nil
}
