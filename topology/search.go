package topology

import "slices"

// Outage lists vertices and edges that carry nothing.
type Outage struct {
	Vertices []int
	Edges    [][2]int
}

// Search finds the hosts nearest to a root, and trees and routes that reach
// them. It is a workspace for one goroutine: make it once, and each Run costs
// only as much as it visits.
type Search struct {
	g *Graph
	// What the last Run found, and what it found broken.
	found wave
	down  []int32
	cut   []Arc // sorted

	ends  [2]wave // the two halves of a search for a route
	draft draft
}

// NewSearch returns a workspace for searching g.
func NewSearch(g *Graph) *Search { return &Search{g: g} }

// Run searches breadth first from root, with a first-in first-out queue and
// neighbours in vertex order; whoever discovers a vertex first is its parent.
// It shows visit every host but the root, nearest first, until visit returns
// false; a nil visit searches everything. The root itself is never down.
func (s *Search) Run(root int, down Outage, visit func(host int) (more bool)) {
	s.setOutage(root, down)
	w := &s.found
	w.start(s, int32(root))
	// A hub's arcs are taken a few at a time, so that an early stop is cheap.
	const batch = 64
	g, everyone := s.g, s.g.Len()-len(s.down)
	for head := 0; head < len(w.queue) && len(w.queue) < everyone; head++ {
		v := w.queue[head]
		for lo, hi := g.first[v], g.first[v+1]; lo < hi; lo += batch {
			for _, u := range w.expand(s, v, lo, min(lo+batch, hi)) {
				if visit != nil && !g.IsSwitch(int(u)) && !visit(int(u)) {
					return
				}
			}
		}
	}
}

// Depth returns the number of links between the last Run's root and v, or -1 if
// the Run did not reach v.
func (s *Search) Depth(v int) int { return int(max(s.found.depth(int32(v)), -1)) }

func (s *Search) setOutage(root int, down Outage) {
	s.down, s.cut = s.down[:0], s.cut[:0]
	for _, v := range down.Vertices {
		if v != root {
			s.down = append(s.down, int32(v))
		}
	}
	slices.Sort(s.down)
	s.down = slices.Compact(s.down)
	for _, e := range down.Edges {
		if a, linked := s.g.Arc(e[0], e[1]); linked {
			s.cut = append(s.cut, a, s.g.arc(int32(e[1]), int32(e[0])))
		}
	}
	slices.Sort(s.cut)
}

func (s *Search) isCut(a Arc) bool {
	if len(s.cut) == 0 {
		return false
	}
	_, cut := slices.BinarySearch(s.cut, a)
	return cut
}

// wave is the state of one breadth-first search.
type wave struct {
	queue []int32 // the vertices reached, in order
	fresh []uint8 // 1 for a vertex that is up and not yet reached
	steps []step  // by vertex; valid only for those in queue
	down  []int32
}

// step says how a vertex was reached.
type step struct{ parent, depth int32 }

// unreachable is the depth of a vertex that is down.
const unreachable = -2

// start forgets the last search and begins one at source, under the outage of s.
func (w *wave) start(s *Search, source int32) {
	if w.fresh == nil {
		n := s.g.Len()
		w.queue, w.fresh, w.steps = make([]int32, 0, n+1), slices.Repeat([]uint8{1}, n), make([]step, n)
	}
	fresh := w.fresh
	for _, v := range w.queue {
		fresh[v] = 1
	}
	for _, v := range w.down {
		fresh[v] = 1
	}
	w.down = append(w.down[:0], s.down...)
	for _, v := range w.down {
		fresh[v], w.steps[v] = 0, step{-1, unreachable}
	}
	w.queue, fresh[source], w.steps[source] = append(w.queue[:0], source), 0, step{-1, 0}
}

// depth returns the hops from the source to v, or a negative number if v has not been reached.
func (w *wave) depth(v int32) int32 {
	if w.fresh[v] != 0 {
		return unreachable
	}
	return w.steps[v].depth
}

// expand follows the arcs lo up to hi, which leave v, and returns the vertices that it discovers.
func (w *wave) expand(s *Search, v, lo, hi int32) []int32 {
	queue, fresh, tail := w.queue[:cap(w.queue)], w.fresh, len(w.queue)
	// Whether a neighbour is new cannot be predicted, so no branch depends on
	// it: each is written down, and the next overwrites it unless it was new.
	for i, u := range s.g.heads[lo:hi] {
		if s.isCut(Arc(lo) + Arc(i)) {
			continue
		}
		queue[tail] = u
		tail += int(fresh[u])
		fresh[u] = 0
	}
	found := queue[len(w.queue):tail]
	w.queue = w.queue[:tail]
	here := step{v, w.steps[v].depth + 1}
	for _, u := range found {
		w.steps[u] = here
	}
	return found
}
