package topology

import (
	"cmp"
	"slices"
)

// tour orders helpers so that successive ones are near each other: depth first
// through the last Run's tree, which walks each of its links at most twice, and
// with each rack's helpers together. The deepest branch comes last, since the
// walk need not return from it.
func (s *Search) tour(helpers []int) []int {
	steps := s.found.steps
	root := int32(s.root())
	children := map[int32][]int32{}
	walked := map[int32]bool{root: true}
	isHelper := make(map[int32]bool, len(helpers))
	deepestFirst := slices.Clone(helpers)
	slices.SortStableFunc(deepestFirst, func(a, b int) int { return cmp.Compare(steps[a].depth, steps[b].depth) })
	slices.Reverse(deepestFirst)
	for _, h := range deepestFirst {
		isHelper[int32(h)] = true
		for v := int32(h); !walked[v]; v = steps[v].parent {
			walked[v] = true
			children[steps[v].parent] = append(children[steps[v].parent], v)
		}
	}
	// Children are listed deepest first, so the stack yields them deepest last.
	order := make([]int, 0, len(helpers))
	for stack := []int32{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], children[v]...)
		if isHelper[v] {
			order = append(order, int(v))
		}
	}
	return slices.Concat(s.byRack(order)...)
}

// A chain is improved only while that is cheap: for so many helpers, and if
// measuring the distances between them follows no more than so many arcs.
const (
	mostShortened = 256
	mostMeasured  = 4 << 20
)

// shorten reorders a chain that starts at the root so that it crosses racks no
// more often and has no more links. It improves both the order given and the
// nearest-neighbour order, and keeps the better.
func (s *Search) shorten(order []int) []int {
	if len(order) < 2 || len(order) > mostShortened {
		return order
	}
	stops := append([]int{s.root()}, order...)
	m, ok := s.measure(stops)
	if !ok {
		return order
	}
	best := make([]int, len(stops))
	for i := range best {
		best[i] = i
	}
	greedy := m.nearestNeighbor(slices.Clone(best))
	m.improve(best)
	m.improve(greedy)
	if m.length(greedy) < m.length(best) {
		best = greedy
	}
	for i, stop := range best[1:] {
		order[i] = stops[stop]
	}
	return order
}

// metric holds the cost of going from each stop of a chain to each other.
type metric [][]int64

// measure finds the costs between stops, of which the first is the root. A
// change of rack costs more than any number of links.
func (s *Search) measure(stops []int) (metric, bool) {
	const crossing = 1 << 40
	m, cells := make(metric, len(stops)), make([]int64, len(stops)*len(stops))
	work := 0
	for i, u := range stops {
		m[i] = cells[i*len(stops):][:len(stops)]
		for j, v := range stops[:i] {
			cost := int64(s.found.depth(int32(u)))
			if j > 0 {
				middles, arcs := s.meet(int32(u), int32(v))
				if work += arcs; work > mostMeasured {
					return nil, false
				}
				cost = int64(s.ends[0].depth(middles[0]) + s.ends[1].depth(middles[0]))
			}
			if rack := s.g.Rack(u); rack < 0 || rack != s.g.Rack(v) {
				cost += crossing
			}
			m[i][j], m[j][i] = cost, cost
		}
	}
	return m, true
}

// hop returns the cost from stop a to the stop at index i of chain, or 0 past its end.
func (m metric) hop(a int, chain []int, i int) int64 {
	if i == len(chain) {
		return 0
	}
	return m[a][chain[i]]
}

func (m metric) length(chain []int) (total int64) {
	for i, stop := range chain {
		total += m.hop(stop, chain, i+1)
	}
	return total
}

// nearestNeighbor reorders chain to go always to the nearest stop that is left.
func (m metric) nearestNeighbor(chain []int) []int {
	for i := 1; i < len(chain); i++ {
		from, nearest := m[chain[i-1]], i
		for j := i + 1; j < len(chain); j++ {
			if from[chain[j]] < from[chain[nearest]] {
				nearest = j
			}
		}
		rotate(chain[i:nearest+1], nearest-i)
	}
	return chain
}

// improve reverses stretches of chain (Croes, "A method for solving
// traveling-salesman problems") and moves short ones elsewhere, for as long as
// either makes it cheaper. The first stop stays.
func (m metric) improve(chain []int) {
	const longestMoved = 3
	for improved := true; improved; {
		improved = false
		for i := 1; i < len(chain); i++ {
			for j := i; j < len(chain); j++ {
				before, head, tail := chain[i-1], chain[i], chain[j]
				attached := m[before][head] + m.hop(tail, chain, j+1)
				if m[before][tail]+m.hop(head, chain, j+1) < attached {
					slices.Reverse(chain[i : j+1])
					improved = true
				} else if j-i < longestMoved && m.move(chain, i, j, attached-m.hop(before, chain, j+1)) {
					improved = true
				}
			}
		}
	}
}

// move puts chain[i:j+1], either way round, at the first place where it adds less than it costs now.
func (m metric) move(chain []int, i, j int, now int64) bool {
	head, tail := chain[i], chain[j]
	for k, after := range chain {
		if k >= i-1 && k <= j {
			continue
		}
		forward, backward := m[after][head]+m.hop(tail, chain, k+1), m[after][tail]+m.hop(head, chain, k+1)
		if min(forward, backward)-m.hop(after, chain, k+1) >= now {
			continue
		}
		if backward < forward {
			slices.Reverse(chain[i : j+1])
		}
		if k < i {
			rotate(chain[k+1:j+1], i-k-1)
		} else {
			rotate(chain[i:k+1], j+1-i)
		}
		return true
	}
	return false
}

// rotate moves the first n elements of s to its end.
func rotate(s []int, n int) {
	slices.Reverse(s[:n])
	slices.Reverse(s[n:])
	slices.Reverse(s)
}
