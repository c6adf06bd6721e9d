package topology_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/testenv"
	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/generate"
	"github.com/regensim/regensim/topology/internal/graphtest"
)

// searchAll searches a generated graph from root, and returns the other hosts, nearest first.
func searchAll(t require.TestingT, spec generate.Spec, root int) (g *topology.Graph, s *topology.Search, hosts []int) {
	g = graphtest.Generate(t, spec, 1)
	s = topology.NewSearch(g)
	s.Run(root, topology.Outage{}, func(h int) bool {
		hosts = append(hosts, h)
		return true
	})
	return g, s, hosts
}

// crossings counts the edges of a tree that join different racks. A host in none is a rack by itself.
func crossings(g *topology.Graph, tree *topology.Tree) (count int) {
	for _, n := range tree.Nodes[1:] {
		if rack := g.Rack(n.Vertex); rack < 0 || rack != g.Rack(tree.Nodes[n.Parent].Vertex) {
			count++
		}
	}
	return count
}

func links(tree *topology.Tree) (count int) {
	for _, n := range tree.Nodes {
		count += len(n.Route)
	}
	return count
}

func TestShapesOnAnyNetwork(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := graphtest.Draw(t, 30)
		g := n.Graph
		s, helpers := drawHelpers(t, n)
		given := slices.Clone(helpers)
		chain, binomial, rack := s.ChainTree(helpers, 1), s.BinomialTree(helpers, 2), s.RackTree(helpers, 3)
		require.ElementsMatch(t, given, s.RackOrder(helpers))
		require.Equal(t, given, helpers)
		for _, tree := range []*topology.Tree{chain, binomial, rack} {
			n.CheckTree(t, tree, helpers)
		}
		otherRacks := map[int]bool{}
		for i, h := range helpers {
			require.Equal(t, i, chain.Nodes[i+1].Parent)
			if g.Rack(h) < 0 {
				otherRacks[-1-h] = true
			} else if g.Rack(h) != g.Rack(n.Root) {
				otherRacks[g.Rack(h)] = true
			}
		}
		require.Len(t, otherRacks, crossings(g, chain))
		require.LessOrEqual(t, crossings(g, chain), crossings(g, binomial))
		if g.Racks() == 0 {
			require.Equal(t, s.BFSTree(helpers, 3), rack)
			require.LessOrEqual(t, links(chain), 2*links(rack))
		} else {
			require.Len(t, otherRacks, crossings(g, rack))
		}
	})
}

func TestChainsAreShort(t *testing.T) {
	for _, c := range []struct {
		spec       generate.Spec
		root, want int
	}{
		{generate.Spec{Kind: "grid", Rows: 3, Cols: 4}, 0, 11},
		{generate.Spec{Kind: "grid", Rows: 6, Cols: 6}, 0, 35},
		{generate.Spec{Kind: "hypercube", Dim: 5}, 3, 31},
		{generate.Spec{Kind: "ring", N: 9}, 4, 8},
		{generate.Spec{Kind: "path", N: 10}, 7, 2 + 9},               // the short side first
		{generate.Spec{Kind: "path", N: 400}, 300, 99 + 399},         // too many to improve
		{generate.Spec{Kind: "tree", Arity: 2, Depth: 3}, 0, 28 - 3}, // every link twice, but for the last descent
	} {
		_, s, hosts := searchAll(t, c.spec, c.root)
		assert.Equal(t, c.want, links(s.ChainTree(hosts, 0)), c.spec)
	}
}

// rounds returns when node i has all its inputs, if a host receives one message a round.
func rounds(tree *topology.Tree, i int) (done int) {
	var ready []int
	for child, n := range tree.Nodes {
		if n.Parent == i {
			ready = append(ready, rounds(tree, child))
		}
	}
	for _, r := range slices.Sorted(slices.Values(ready)) {
		done = max(done, r) + 1
	}
	return done
}

func TestBinomialTreeTakesLogarithmicRounds(t *testing.T) {
	_, s, hosts := searchAll(t, generate.Spec{Kind: "racks", Racks: 1, Hosts: 40}, 0)
	for d, want := range map[int]int{1: 1, 2: 2, 3: 2, 6: 3, 7: 3, 8: 4, 10: 4, 15: 4, 31: 5, 32: 6} {
		assert.Equal(t, want, rounds(s.BinomialTree(hosts[:d], 0), 0), "%d helpers", d)
	}
}

func TestRackTreeCrossesOnceForEachRack(t *testing.T) {
	g, s, hosts := searchAll(t, generate.Spec{Kind: "racks", Racks: 3, Hosts: 3}, 4)
	helpers := s.RackOrder(hosts)[:6]
	assert.Equal(t, []int{3, 5, 0, 1, 2, 6}, helpers)
	assert.Equal(t, 4, crossings(g, s.BFSTree(helpers, 0)))
	assert.Equal(t, 2, crossings(g, s.RackTree(helpers, 0)))
	assert.Equal(t, []int{5, 6, 7, 8, 1}, s.RackOrder([]int{5, 1, 6, 7, 8}))
}
