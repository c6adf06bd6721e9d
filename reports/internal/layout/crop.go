package layout

// small is the number of vertices up to which a graph is always drawn whole.
const small = 40

// Neighbourhood returns the vertices worth drawing, in order: all of a small or
// mostly used graph, and otherwise the used ones and some of their surroundings.
func Neighbourhood(g Graph) []int {
	var used []int
	for v, x := range g.Vertices {
		if x.Used {
			used = append(used, v)
		}
	}
	keep := func(int) bool { return true }
	if n := len(g.Vertices); n > small && 2*len(used) < n && len(used) > 0 {
		keep = g.surroundings(used)
	}
	var kept []int
	for v, x := range g.Vertices {
		if x.Used || keep(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// surroundings accepts what lies about the used vertices on a map, or else their
// neighbours, unless those are so many that they would bury the used ones.
func (g Graph) surroundings(used []int) func(v int) bool {
	near := g.neighbours()
	if points := g.mapped(near); points != nil {
		var inside []Point
		for _, v := range used {
			if !g.Vertices[v].Outside {
				inside = append(inside, points[v])
			}
		}
		low, high := bounds(append(inside, points[used[0]]))
		margin := 0.08 * low.To(high)
		return func(v int) bool {
			p := points[v]
			return p.X >= low.X-margin && p.X <= high.X+margin && p.Y >= low.Y-margin && p.Y <= high.Y+margin
		}
	}
	_, hops := search(near, used...)
	neighbours := 0
	for _, h := range hops {
		if h == 1 {
			neighbours++
		}
	}
	return func(v int) bool { return hops[v] == 1 && len(used)+neighbours <= max(small, 3*len(used)/2) }
}
