package planner

import (
	"context"
	"math/bits"
	"slices"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/topology/cheapest"
)

// optimal plans on the helpers and tree that move the least.
func (p *Planner) optimal(ctx context.Context, st *Stripe, c *choice) (*Stage, error) {
	c.candidates = slices.Clone(c.candidates)
	helpers := st.hostsOf(c.scheme.Helpers)
	best, err := p.stage(st, c, c.scheme, helpers, p.search.BFSTree(helpers, st.Index))
	if err != nil {
		return nil, err
	}
	problem, complete := p.problem(st, c)
	models, err := p.models(c)
	if err != nil {
		return nil, err
	}
	// A model only guides the search. Each tree is judged by its real plan.
	proven := false
	for _, m := range models {
		problem.Cost = m.cost
		tree, hosts, exact, err := cheapest.Tree(ctx, p.graph, c.root, c.down, problem)
		if err != nil {
			return nil, err
		}
		scheme := c.scheme
		if !slices.Equal(hosts, helpers) {
			if scheme, err = p.scheme(request{c.lost, st.sharesOf(hosts), c.decode}); err != nil {
				return nil, err
			}
		}
		stage, err := p.stage(st, c, scheme, hosts, tree)
		if err != nil {
			return nil, err
		}
		if stage.Plan.Symbols() < best.Plan.Symbols() {
			best, stage = stage, best
		}
		p.Recycle(stage.Plan)
		proven = proven || exact && complete && m.exact
	}
	best.Proven = proven
	return best, nil
}

func (st *Stripe) sharesOf(hosts []int) []int {
	shares := make([]int, len(hosts))
	for i, host := range hosts {
		shares[i] = slices.Index(st.Hosts, host)
	}
	return shares
}

// problem states the choice of helpers. If they all send the same amount, any
// set that the code accepts at that amount will do. Otherwise the helpers stay
// as they are, and complete is false unless there are no others.
func (p *Planner) problem(st *Stripe, c *choice) (problem cheapest.Problem, complete bool) {
	problem = cheapest.Problem{Start: st.hostsOf(c.scheme.Helpers), Seed: p.Seed, Flow: st.Index}
	weight := c.scheme.Help[0].Rows()
	uniform := func(messages []*gf.Matrix) bool {
		return !slices.ContainsFunc(messages, func(m *gf.Matrix) bool { return m.Rows() != weight })
	}
	if !uniform(c.scheme.Help) {
		problem.Candidates = problem.Start
		for _, m := range c.scheme.Help {
			problem.Weights = append(problem.Weights, m.Rows())
		}
		return problem, len(c.candidates) == len(problem.Start)
	}
	problem.Candidates = st.hostsOf(c.candidates)
	problem.Weights = slices.Repeat([]int{weight}, len(c.candidates))
	problem.Accept = func(hosts []int) bool {
		shares := st.sharesOf(hosts)
		if len(c.lost) == 1 && !c.scheme.Decoded { // no need to solve for the whole scheme
			helpers, messages, err := p.code.Help(c.lost[0], shares)
			return err == nil && slices.Equal(helpers, shares) && uniform(messages)
		}
		s, err := p.scheme(request{c.lost, shares, c.decode})
		return err == nil && slices.Equal(s.Helpers, shares) && uniform(s.Help)
	}
	return problem, true
}

// model gives the symbols on a link from the symbols that the helpers behind it
// contribute. It is exact if that is the strategy's cost for every such set.
type model struct {
	cost  func(load int) int
	exact bool
}

// RankSavesNothing reports whether a code is at the MSR point. There ip meets the
// lower bound in the repair of one whole share, so ip-rank costs the same.
func RankSavesNothing(c codes.Params) bool {
	return c.Regenerating && c.M == c.K*c.L && (c.D-c.K+1)*c.Beta == c.L
}

func (p *Planner) models(c *choice) ([]model, error) {
	target := p.target(c.scheme).Combine[0].Rows()
	capped := model{func(load int) int { return min(load, target) }, true}
	switch code := p.params; {
	case p.Strategy == "af":
		return []model{{func(load int) int { return load }, true}}, nil
	case p.Strategy == "ip":
		return []model{capped}, nil
	case RankSavesNothing(code) && len(c.lost) == 1 && target == code.L && symbolsOf(c.scheme.Help) == code.D*code.Beta:
		return []model{capped}, nil
	}
	capped.exact = false
	byRank, ok, err := p.rankModel(c)
	if !ok {
		return []model{capped}, err
	}
	return []model{capped, byRank}, nil
}

// rankModel supposes that the rank of a partial sum depends only on the number
// of helpers in it, as it does in the symmetric constructions. That is checked
// for every set where there is no choice of helpers and the check is cheap.
func (p *Planner) rankModel(c *choice) (m model, ok bool, err error) {
	ranks, err := p.ranks(c.scheme)
	if err != nil {
		return m, false, err
	}
	d, weight := len(c.scheme.Helpers), c.scheme.Help[0].Rows()
	table := make([]int, d+1)
	var set []int
	for h := range d {
		set = append(set, h)
		table[h+1] = ranks.Of(set)
		rise := table[h+1] - table[h]
		if c.scheme.Help[h].Rows() != weight || rise < 0 || h > 0 && rise > table[h]-table[h-1] {
			return m, false, nil // the search needs an increasing, concave cost
		}
	}
	m.cost = func(load int) int { return table[min(load/weight, d)] }
	const affordable = 1 << 30 // field operations
	m.exact = len(c.candidates) == d && d <= 14 && table[d]*table[d]*d*weight<<d <= affordable
	for mask := uint(1); m.exact && mask < 1<<d; mask++ {
		set = set[:0]
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, bits.TrailingZeros(rest))
		}
		m.exact = ranks.Of(set) == table[len(set)]
	}
	return m, true, nil
}
