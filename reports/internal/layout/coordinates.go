package layout

import (
	"math"
	"slices"
)

func (g Graph) located() (known []int) {
	for v, x := range g.Vertices {
		// Arithmetic on larger coordinates, which can only be mistakes, would overflow.
		if x.Position != nil && math.Abs(x.Position[0])+math.Abs(x.Position[1]) < 1e100 {
			known = append(known, v)
		}
	}
	return known
}

// hasMap reports whether enough vertices have coordinates, not all the same, to
// place the rest by.
func (g Graph) hasMap() bool {
	known := g.located()
	return 3*len(known) >= len(g.Vertices) && slices.ContainsFunc(known, func(v int) bool {
		return *g.Vertices[v].Position != *g.Vertices[known[0]].Position
	})
}

// mapped places vertices at their coordinates, and each that has none at the
// mean of its neighbours (Tutte, "How to draw a graph").
func (g Graph) mapped(near [][]int) []Point {
	if !g.hasMap() {
		return nil
	}
	known := g.located()
	points := make([]Point, len(near))
	for _, v := range known {
		points[v] = Point{g.Vertices[v].Position[0], g.Vertices[v].Position[1]}
	}
	g.project(points, known)
	centre := mean(points, known)
	order, hops := search(near, known...)
	for v := range points {
		if hops[v] != 0 {
			points[v] = centre
		}
	}
	for range 200 {
		for _, v := range order[len(known):] {
			points[v] = mean(points, near[v])
		}
	}
	return points
}

// project turns north upwards. If the coordinates can be degrees, it also gives
// east and north the same scale at the middle latitude, and cuts the globe open
// where no vertex is, so that a network across the Pacific stays in one piece.
func (g Graph) project(points []Point, known []int) {
	degrees, whole := g.Kind == "file", true
	var longitudes []float64
	for _, v := range known {
		p := points[v]
		degrees = degrees && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
		whole = whole && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		longitudes = append(longitudes, p.X)
	}
	stretch, west := 1.0, math.Inf(-1)
	if degrees && !whole {
		stretch = max(0.3, -polar(1, mean(points, known).Y/360).Y)
		slices.Sort(longitudes)
		widest := longitudes[0] + 360 - longitudes[len(longitudes)-1]
		for i := 1; i < len(longitudes); i++ {
			if gap := longitudes[i] - longitudes[i-1]; gap > 1.5*widest {
				widest, west = gap, longitudes[i]
			}
		}
	}
	for _, v := range known {
		if points[v].X < west {
			points[v].X += 360
		}
		points[v] = Point{points[v].X * stretch, -points[v].Y}
	}
}

// even moves each coordinate most of the way to its rank among all. That keeps
// every vertex's bearings, east or west and north or south of any other, but
// shrinks oceans and enlarges crowds. The result is aspect times as wide as high.
func even(points []Point, aspect float64) []Point {
	var xs, ys []float64
	for _, p := range points {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	blend := func(sorted []float64, x float64) float64 {
		rank, _ := slices.BinarySearch(sorted, x)
		return 0.7*float64(rank)/float64(len(sorted)) + 0.3*(x-sorted[0])/max(sorted[len(sorted)-1]-sorted[0], 1e-300)
	}
	evened := make([]Point, len(points))
	for v, p := range points {
		evened[v] = Point{aspect * blend(xs, p.X), blend(ys, p.Y)}
	}
	return evened
}
