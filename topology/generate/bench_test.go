package generate_test

import (
	"testing"

	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/internal/graphtest"
)

// BenchmarkBuildAndSearch makes a graph and searches all of it.
func BenchmarkBuildAndSearch(b *testing.B) {
	for _, spec := range []string{
		"regular:n=255,degree=4",
		"regular:n=2001,degree=1000",
		"regular:n=1000000,degree=6",
		"scale-free:n=1000000,m=3",
		"small-world:n=1000000,degree=6,p=0.1",
		"gnp:n=1000000,p=0.000017",
		"geometric:n=1000000,radius=0.0025",
		"grid:rows=1000,cols=1000",
	} {
		b.Run(spec, func(b *testing.B) {
			b.ReportAllocs()
			for seed := uint64(1); b.Loop(); seed++ {
				topology.NewSearch(graphtest.Generate(b, parse(spec), seed)).Run(0, topology.Outage{}, nil)
			}
		})
	}
}
