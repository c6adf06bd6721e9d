package cheapest

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/topology/generate"
)

// BenchmarkTree reports the time, whether the tree is proven, and its cost as a fraction of the breadth-first tree's.
func BenchmarkTree(b *testing.B) {
	for _, c := range []struct {
		name                   string
		spec                   generate.Spec
		candidates, helpers, l int
	}{
		{"grid 3x5", generate.Spec{Kind: "grid", Rows: 3, Cols: 5}, 14, 14, 2},
		{"grid 3x6", generate.Spec{Kind: "grid", Rows: 3, Cols: 6}, 17, 17, 2},
		{"racks 16x16", generate.Spec{Kind: "racks", Racks: 16, Hosts: 16}, 14, 10, 1},
		{"regular 300", generate.Spec{Kind: "regular", N: 300, Degree: 4}, 14, 14, 2},
		{"regular 400", generate.Spec{Kind: "regular", N: 400, Degree: 10}, 14, 14, 2},
		{"regular 255", generate.Spec{Kind: "regular", N: 255, Degree: 4}, 254, 32, 4},
		{"regular 1000", generate.Spec{Kind: "regular", N: 1000, Degree: 4}, 999, 999, 4},
		{"grid 25x40", generate.Spec{Kind: "grid", Rows: 25, Cols: 40}, 999, 999, 4},
		{"grid 25x40", generate.Spec{Kind: "grid", Rows: 25, Cols: 40}, 100, 60, 2},
		{"grid 1000x1000", generate.Spec{Kind: "grid", Rows: 1000, Cols: 1000}, 20, 14, 2},
	} {
		b.Run(fmt.Sprintf("%s/%d of %d", c.name, c.helpers, c.candidates), func(b *testing.B) {
			trial := newTrial(b, c.spec, 1, c.candidates, c.helpers, 1, c.l)
			bfs := trial.score(trial.bfs()).symbols
			for b.Loop() {
				tree, _, proven := trial.solve(b)
				b.ReportMetric(float64(trial.score(tree).symbols)/float64(bfs), "cost/bfs")
				b.ReportMetric(map[bool]float64{true: 1}[proven], "proven")
			}
		})
	}
}

// BenchmarkAnnealingQuality runs the annealing alone on problems that the exact
// search solves, and reports how often it finds the optimum and its mean excess.
func BenchmarkAnnealingQuality(b *testing.B) {
	specs := []generate.Spec{
		{Kind: "grid", Rows: 10, Cols: 10},
		{Kind: "regular", N: 100, Degree: 3},
		{Kind: "geometric", N: 100, Radius: 0.17},
		{Kind: "scale-free", N: 100, M: 2},
		{Kind: "fat-tree", K: 6},
	}
	for b.Loop() {
		var runs, optimal, excess float64
		for seed := range uint64(100) {
			c := newTrial(b, specs[seed%5], seed, 14, 10+4*int(seed/5%2), 1, 1+int(seed/10%4))
			best, _, proven := c.solve(b)
			require.True(b, proven)
			least := c.score(best).symbols
			tree, _ := c.annealed(b, least)
			runs++
			excess += float64(c.score(tree).symbols-least) / float64(least)
			if c.score(tree).symbols == least {
				optimal++
			}
		}
		b.ReportMetric(100*optimal/runs, "%optimal")
		b.ReportMetric(100*excess/runs, "%excess")
	}
}
