// Package cheapest chooses the helpers of a repair and the tree that joins them
// so that the fewest symbols cross links.
//
// A link costs a concave function of the weight behind it, so the problem is a
// single-sink concave-cost flow, which includes the Steiner tree problem and is
// NP-hard. Small instances are solved exactly, and the others by annealing.
package cheapest

import (
	"context"
	"slices"

	"github.com/regensim/regensim/topology"
)

// Problem says who may help and what links cost.
type Problem struct {
	// Candidates are hosts, nearest first, and Weights the symbols that each would send.
	Candidates, Weights []int
	// Start holds the helpers of the breadth-first tree. A solution has as many.
	Start []int
	// Accept says whether these vertices, nearest first, may be the helpers. It
	// is taken to hold for Start, and is asked at most once about a set. If it is
	// nil, any may.
	Accept func(helpers []int) bool
	// Cost returns the symbols on one link with that much weight behind it. It
	// is concave, never falls, and is 0 at 0, as min(load, l) is.
	Cost func(load int) int
	// Seed drives the annealing, and Flow the choice among routes of equal cost.
	Seed uint64
	Flow int
}

// Tree returns the cheapest tree that it finds, which never costs more than the
// breadth-first tree of p.Start, and its helpers, nearest first. Any host may
// relay and combine; switches only forward, and each link of a route counts.
// Among trees of equal cost it prefers the breadth-first one, and then the one
// whose helpers are fewest links from the root.
//
// proven says that no tree is cheaper. That is always settled for up to 14
// candidates in a graph of up to 400 vertices and 2,000 edges. The effort is
// counted in steps, not seconds, so the result is the same on every machine.
func Tree(ctx context.Context, g *topology.Graph, root int, down topology.Outage, p Problem) (tree *topology.Tree, helpers []int, proven bool, err error) {
	in, err := newInstance(g, root, down, p)
	if err != nil {
		return nil, nil, false, err
	}
	best, proven := in.solve(ctx)
	if err := ctx.Err(); err != nil {
		return nil, nil, false, err
	}
	if best.cost == in.bfs.cost {
		return in.bfsTree, in.vertices(in.bfs.helpers), proven, nil
	}
	helpers = in.vertices(best.helpers)
	return in.route(best, helpers), helpers, proven, nil
}

// solve tries the cheap ways first.
func (in *instance) solve(ctx context.Context) (best solution, proven bool) {
	best = in.bfs
	b := in.bounds()
	if best.cost <= b.least {
		return best, true
	}
	if in.scale == 0 {
		return best, false
	}
	r := in.regionWithin(b, best.cost)
	if r.leavesNoChoice(len(best.helpers)) {
		return best, true
	}
	if small := r.reduced(); r.complete && in.affordable(small) {
		if best, proven = in.exact(ctx, small, best); proven {
			return best, true
		}
	}
	best = in.anneal(ctx, r, best, b.least)
	if best.cost <= b.least {
		return best, true
	}
	// A cheaper tree rules out more of the graph, which may now be small enough.
	if r = in.regionWithin(b, best.cost); r.complete {
		if small := r.reduced(); in.affordable(small) && in.mayAsk() {
			return in.exact(ctx, small, best)
		}
	}
	return best, false
}

// route turns a solution into a tree with routes, level by level.
func (in *instance) route(s solution, helpers []int) *topology.Tree {
	children := map[int][]int{}
	for _, e := range s.edges {
		children[e.parent] = append(children[e.parent], e.child)
	}
	nodes := []topology.Node{{Vertex: in.root, Parent: -1, Helper: -1}}
	for i := 0; i < len(nodes); i++ {
		parent := nodes[i].Vertex
		slices.Sort(children[parent])
		for _, v := range children[parent] {
			route, _ := in.search.Route(v, parent, in.Flow)
			nodes = append(nodes, topology.Node{Vertex: v, Parent: i, Helper: slices.Index(helpers, v), Route: route})
		}
	}
	return &topology.Tree{Nodes: nodes}
}
