package layout

import (
	"math"
	"slices"
)

// stress places vertices so that their distances are near those in the graph, by
// minimising the sum over pairs of (|p_u − p_v| − d_uv)² / d_uv² one vertex at a
// time (Gansner, Koren and North, "Graph drawing by stress majorization").
// gonum's layouts would serve, but do not repeat exactly.
func (g Graph) stress() []Point {
	d := g.distances()
	points := pivotStart(d)
	for range 150 {
		for u := range points {
			var sum Point
			var weights float64
			for v, q := range points {
				if v == u {
					continue
				}
				weight := 1 / (d[u][v] * d[u][v])
				wanted := q.plus(points[u].minus(q).times(d[u][v] / max(points[u].To(q), 1e-9)))
				sum, weights = sum.plus(wanted.times(weight)), weights+weight
			}
			points[u] = sum.times(1 / weights)
		}
	}
	return lengthwise(points)
}

// distances returns the lengths of all shortest paths, by Floyd and Warshall's
// method. The more idle edges there are, the longer each counts, so that in a
// dense graph the links that carry traffic untangle first.
func (g Graph) distances() [][]float64 {
	n := len(g.Vertices)
	idle := min(max(float64(len(g.Edges))/float64(n), 1), 6)
	d := make([][]float64, n)
	for u := range d {
		d[u] = slices.Repeat([]float64{math.Inf(1)}, n)
		d[u][u] = 0
	}
	for _, e := range g.Edges {
		length := 1.0
		if !e.Used {
			length = math.Sqrt(idle)
			if g.Vertices[e.U].Used && g.Vertices[e.V].Used {
				length = float64(idle * idle)
			}
		}
		d[e.U][e.V], d[e.V][e.U] = length, length
	}
	for via := range d {
		for _, row := range d {
			for v, onward := range d[via] {
				if through := row[via] + onward; through < row[v] {
					row[v] = through
				}
			}
		}
	}
	// Separate components keep as far apart as the widest is across.
	across := 1.0
	for _, x := range slices.Concat(d...) {
		if !math.IsInf(x, 1) {
			across = max(across, x)
		}
	}
	for _, row := range d {
		for v := range row {
			row[v] = min(row[v], across+1)
		}
	}
	return d
}

// pivotStart makes a first guess from the distances to four far-flung vertices.
func pivotStart(d [][]float64) []Point {
	var pivots [4]int
	nearest := slices.Clone(d[0])
	for i := range pivots {
		pivots[i] = slices.Index(nearest, slices.Max(nearest))
		for v, x := range d[pivots[i]] {
			if i == 0 || x < nearest[v] {
				nearest[v] = x
			}
		}
	}
	points := make([]Point, len(d))
	for v, row := range d {
		guess := Point{row[pivots[0]] - row[pivots[1]], row[pivots[2]] - row[pivots[3]]}
		points[v] = guess.times(0.5).plus(polar(0.3, golden*float64(v)))
	}
	return points
}

// lengthwise turns a picture to the angle at which it is least high.
func lengthwise(points []Point) (best []Point) {
	least := math.Inf(1)
	for step := range 24 {
		way := polar(1, float64(step)/48)
		turned := make([]Point, len(points))
		for v, p := range points {
			turned[v] = Point{p.dot(Point{-way.Y, way.X}), -p.dot(way)}
		}
		if low, high := bounds(turned); high.Y-low.Y < least {
			best, least = turned, high.Y-low.Y
		}
	}
	return best
}
