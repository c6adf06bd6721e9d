package scenarios

import (
	"context"
	"slices"

	"github.com/regensim/regensim/scenarios/internal/config"
)

// rankEntries is the largest matrix of messages for which Compare tries ip-rank.
const rankEntries = 4 << 20

// Compare runs the scenario's repair in the ways worth comparing, unless it
// names its own: on the bfs and optimal trees, and where there are racks or
// switches on the chain, binomial and rack trees too; by af and ip, and by
// ip-rank where that saves something. By default the first share is lost.
func (r *Runner) Compare(ctx context.Context, s *Scenario) (*Report, error) {
	s, err := s.withDefault("failed", "first")
	if err != nil {
		return nil, err
	}
	c, err := config.Decode(s.source())
	if err != nil {
		return nil, err
	}
	w, err := r.newWorld(ctx, s.source(), c)
	if err != nil {
		return nil, err
	}
	w.data.Close()
	trees := "[bfs, optimal]"
	if t := w.report.Topology; t.Racks > 0 || t.Switches > 0 {
		trees = "[bfs, optimal, chain, binomial, rack]"
	}
	if s, err = s.withDefault("tree", trees); err != nil {
		return nil, err
	}
	if p := w.params; c.Stripes == 1 && p.L > 1 && p.D*p.Beta*p.M <= rankEntries && r.rankSaves(ctx, s) {
		if s, err = s.withDefault("strategies", "[af, ip, ip-rank]"); err != nil {
			return nil, err
		}
	}
	return r.Run(ctx, s)
}

func (s *Scenario) withDefault(key, value string) (*Scenario, error) {
	if s.source().Root().Get("repair", key) != nil {
		return s, nil
	}
	return s.With("repair." + key + "=" + value)
}

// rankSaves reports whether ip-rank moves less than ip in some repair of a trial
// run with little data. An error is left for the real run to report.
func (r *Runner) rankSaves(ctx context.Context, s *Scenario) bool {
	trial := func(trees ...string) bool {
		s, err := s.With(append(trees, "repair.strategies=[ip, ip-rank]", "data=null", "noise=null", "retrieval=null", "repair.slices=null", "repair.faults=null")...)
		if err != nil {
			return false
		}
		report, err := r.run(ctx, s, outputs{totalsOnly: true, progress: r.Progress})
		if err != nil {
			return false
		}
		for pair := range slices.Chunk(report.Results, 2) {
			if pair[1].Symbols < pair[0].Symbols {
				return true
			}
		}
		return false
	}
	// A chain has a relay for every number of helpers and needs no search, so it
	// rules out most codes quickly.
	return s.source().Root().Get("repair", "strategies") == nil && trial("repair.tree=chain") && trial()
}
