package topology_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/traverse"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/testenv"
	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/generate"
	"github.com/regensim/regensim/topology/internal/graphtest"
)

// gonumSearch returns the hosts in the order of gonum's breadth-first search, and each vertex's discoverer.
func gonumSearch(n graphtest.Network) (hosts []int, parent map[int]int) {
	parent = map[int]int{n.Root: -1}
	walk := traverse.BreadthFirst{Traverse: func(e graph.Edge) bool {
		v := int(e.To().ID())
		if _, seen := parent[v]; !seen {
			if parent[v] = int(e.From().ID()); !n.Graph.IsSwitch(v) {
				hosts = append(hosts, v)
			}
		}
		return true
	}}
	walk.Walk(n, simple.Node(n.Root), nil)
	return hosts, parent
}

// drawHelpers runs a used workspace until some of the hosts are found, and returns some of those.
func drawHelpers(t *rapid.T, n graphtest.Network) (s *topology.Search, helpers []int) {
	s = topology.NewSearch(n.Graph)
	s.Run(0, topology.Outage{Vertices: []int{1, n.Root}}, nil)
	s.Route(0, n.Graph.Len()-1, 0)
	down := n.Down
	down.Vertices = append([]int{n.Root}, down.Vertices...)
	left := 31 - rapid.IntRange(1, 30).Draw(t, "hosts fewer")
	s.Run(n.Root, down, func(h int) bool {
		if rapid.IntRange(0, 2).Draw(t, "helps") < 2 {
			helpers = append(helpers, h)
		}
		left--
		return left > 0
	})
	return s, helpers
}

func TestBreadthFirstAgreesWithGonum(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := graphtest.Draw(t, 30)
		hosts, parent := gonumSearch(n)
		require.Equal(t, hosts, n.Reachable())
		s, helpers := drawHelpers(t, n)
		tree := s.BFSTree(helpers, rapid.Int().Draw(t, "flow"))
		n.CheckTree(t, tree, helpers)
		for _, node := range tree.Nodes[1:] {
			above := parent[node.Vertex]
			for n.Graph.IsSwitch(above) {
				above = parent[above]
			}
			require.Equal(t, above, tree.Nodes[node.Parent].Vertex)
			require.EqualValues(t, n.Distance(n.Root, node.Vertex), s.Depth(node.Vertex))
			for _, a := range node.Route[1:] {
				inner, _ := n.Graph.Ends(a)
				require.True(t, n.Graph.IsSwitch(inner))
			}
		}
	})
}

func TestRoutesAreShortest(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := graphtest.Draw(t, 30)
		s, _ := drawHelpers(t, n)
		from := rapid.IntRange(0, n.Graph.Len()-1).Draw(t, "from")
		for to := range n.Graph.Len() {
			route, ok := s.Route(from, to, to)
			require.Equal(t, !math.IsInf(n.Distance(from, to), 0) && !slices.Contains(n.Down.Vertices, from), ok)
			if ok {
				n.CheckRoute(t, route, from, to)
			}
		}
	})
}

func TestAnEarlyStopLeavesAHubUnread(t *testing.T) {
	s := topology.NewSearch(graphtest.Generate(t, generate.Spec{Kind: "star", N: 1000}, 1))
	s.Run(5, topology.Outage{}, func(h int) bool { return h < 200 })
	assert.Equal(t, []int{1, 2, -1}, []int{s.Depth(0), s.Depth(200), s.Depth(999)})
}

// useOfTopTier counts the routes that pass each of the last count vertices.
func useOfTopTier(g *topology.Graph, count int, routes [][]topology.Arc) []int {
	use := make([]int, count)
	for _, a := range slices.Concat(routes...) {
		if _, to := g.Ends(a); to >= g.Len()-count {
			use[g.Len()-1-to]++
		}
	}
	return use
}

func TestTransfersSpreadOverEqualRoutes(t *testing.T) {
	for _, spec := range []generate.Spec{{Kind: "leaf-spine", Leaves: 4, Spines: 4, Hosts: 4}, {Kind: "fat-tree", K: 4}} {
		g := graphtest.Generate(t, spec, 1)
		s := topology.NewSearch(g)
		s.Run(0, topology.Outage{}, nil)
		var routes [][]topology.Arc
		for _, n := range s.BFSTree([]int{4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, 0).Nodes {
			routes = append(routes, n.Route)
		}
		assert.Equal(t, []int{3, 3, 3, 3}, useOfTopTier(g, 4, routes), spec.Kind)

		routes = nil
		for flow := range 1000 {
			route, _ := s.Route(15, 4, 16*flow)
			routes = append(routes, route, s.BFSTree([]int{15}, 16*flow).Nodes[1].Route)
		}
		assert.InDeltaSlice(t, []int{500, 500, 500, 500}, useOfTopTier(g, 4, routes), 70, spec.Kind)
	}
}

func TestSearchAndTreeAllocateLittle(t *testing.T) {
	s := topology.NewSearch(graphtest.Generate(t, generate.Spec{Kind: "racks", Racks: 4, Hosts: 4}, 1))
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() {
		s.Run(0, topology.Outage{Vertices: []int{2}}, func(int) bool { return true })
		s.BFSTree([]int{1, 4, 9, 15}, 0)
	}), 3.0)
}
