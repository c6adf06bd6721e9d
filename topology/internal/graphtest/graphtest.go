// Package graphtest helps to test graphs and trees: it draws random networks,
// and checks results against gonum's algorithms.
package graphtest

import (
	"context"
	"slices"
	"strconv"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/seeded"
	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/generate"
)

// Generate makes a graph that must be valid.
func Generate(t require.TestingT, spec generate.Spec, seed uint64) *topology.Graph {
	g, err := generate.Graph(context.Background(), spec, seed)
	require.NoError(t, err)
	return g
}

// Network is a graph with an outage, and a root that is a host and is not down.
type Network struct {
	Gonum
	Root int
}

// Draw returns a random network of at most that many vertices. It may have
// switches, racks, parallel links and several components.
func Draw(t *rapid.T, most int) Network {
	random := seeded.New(rapid.Uint64().Draw(t, "seed"), "test network")
	size := most - rapid.IntRange(0, most-2).Draw(t, "vertices fewer")
	switches, racks := random.IntN(3), random.IntN(4)
	n := Network{Root: random.IntN(size)}
	var b topology.Builder
	for v := range size {
		x := topology.Vertex{Switch: v != n.Root && random.IntN(4) < switches}
		if rack := random.IntN(racks + 1); rack > 0 {
			x.Rack = strconv.Itoa(rack)
		}
		b.AddVertex(x)
		if v > 0 && random.IntN(30) > 0 {
			b.AddEdge(random.IntN(v), v, topology.Link{})
		}
		if v != n.Root && random.IntN(20) == 0 {
			n.Down.Vertices = append(n.Down.Vertices, v)
		}
	}
	for range random.IntN(2 * size) {
		u, v := random.IntN(size), random.IntN(size)
		b.AddEdge(u, v, topology.Link{})
		if random.IntN(10) == 0 {
			n.Down.Edges = append(n.Down.Edges, [2]int{u, v})
		}
	}
	var err error
	n.Graph, err = b.Graph()
	require.NoError(t, err)
	return n
}

// Reachable returns the hosts that the root can reach, nearest first.
func (n Network) Reachable() (hosts []int) {
	topology.NewSearch(n.Graph).Run(n.Root, n.Down, func(h int) bool {
		hosts = append(hosts, h)
		return true
	})
	return hosts
}

// Distance returns the links on a shortest route, or +Inf.
func (g Gonum) Distance(from, to int) float64 {
	return path.DijkstraFrom(simple.Node(from), g).WeightTo(int64(to))
}

// CheckRoute requires a shortest route between the vertices that avoids the outage.
func (g Gonum) CheckRoute(t require.TestingT, route []topology.Arc, from, to int) {
	require.EqualValues(t, g.Distance(from, to), len(route))
	for _, a := range route {
		tail, head := g.Graph.Ends(a)
		require.Equal(t, from, tail)
		require.True(t, g.HasEdgeBetween(int64(tail), int64(head)))
		from = head
	}
	require.Equal(t, to, from)
}

// CheckTree requires a tree of distinct hosts that holds every helper, has only
// helpers as leaves and takes shortest routes.
func (n Network) CheckTree(t require.TestingT, tree *topology.Tree, helpers []int) {
	require.Equal(t, topology.Node{Vertex: n.Root, Parent: -1, Helper: -1}, tree.Nodes[0])
	var vertices []int
	for i, node := range tree.Nodes {
		require.NotContains(t, vertices, node.Vertex)
		require.False(t, n.Graph.IsSwitch(node.Vertex))
		require.Equal(t, slices.Index(helpers, node.Vertex), node.Helper)
		vertices = append(vertices, node.Vertex)
		if i > 0 {
			require.Less(t, node.Parent, i)
			n.CheckRoute(t, node.Route, node.Vertex, tree.Nodes[node.Parent].Vertex)
			require.True(t, node.Helper >= 0 || slices.ContainsFunc(tree.Nodes, func(c topology.Node) bool { return c.Parent == i }))
		}
	}
	require.Subset(t, vertices, helpers)
}
