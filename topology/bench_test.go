package topology_test

import (
	"testing"

	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/generate"
)

func BenchmarkRun(b *testing.B) {
	for _, spec := range []generate.Spec{{Kind: "regular", N: 255, Degree: 4}, {Kind: "racks", Racks: 16, Hosts: 16}} {
		b.Run(spec.Kind, func(b *testing.B) {
			_, s, hosts := searchAll(b, spec, 0)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				hosts = hosts[:0]
				s.Run(i%255, topology.Outage{}, func(h int) bool {
					hosts = append(hosts, h)
					return true
				})
			}
		})
	}
}

func BenchmarkTrees(b *testing.B) {
	for _, c := range []struct {
		name            string
		spec            generate.Spec
		helpers, stride int
	}{
		{"regular 255", generate.Spec{Kind: "regular", N: 255, Degree: 4}, 32, 1},
		{"racks 16x16", generate.Spec{Kind: "racks", Racks: 16, Hosts: 16}, 32, 1},
		{"racks 16x16 spread", generate.Spec{Kind: "racks", Racks: 16, Hosts: 16}, 10, 16},
		{"regular 1000000", generate.Spec{Kind: "regular", N: 1_000_000, Degree: 6}, 32, 30_000},
	} {
		_, s, hosts := searchAll(b, c.spec, 0)
		helpers := make([]int, c.helpers)
		for i := range helpers {
			helpers[i] = hosts[i*c.stride]
		}
		for i, tree := range []func([]int, int) *topology.Tree{s.BFSTree, s.ChainTree, s.BinomialTree, s.RackTree} {
			b.Run(c.name+"/"+[]string{"bfs", "chain", "binomial", "rack"}[i], func(b *testing.B) {
				b.ReportAllocs()
				for flow := 0; b.Loop(); flow++ {
					tree(helpers, flow)
				}
			})
		}
	}
}
