// Package grid numbers the points of a sweep without listing them: a point is
// one value of each axis, and its rank is a number in mixed radix.
package grid

import (
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/limits"
)

// Grid is the product of some axes, in one order: the last axis of that order
// changes fastest.
type Grid struct {
	Axes    []*Axis
	strides []int64 // what one step along each axis adds to the rank
	size    int64
}

// New returns the product of axes, in the order given.
func New(axes []*Axis) (Grid, error) {
	points := 1.0
	for _, a := range axes {
		points *= float64(a.Len())
	}
	if err := limits.Points.Check(points); err != nil {
		return Grid{}, err
	}
	return Grid{Axes: axes}.Ordered(func(*Axis) int { return 0 }), nil
}

// Ordered returns the same points, ranked so that axes of a lower tier change
// more slowly. Axes, and so the meaning of a Point, stays as it is.
func (g Grid) Ordered(tier func(*Axis) int) Grid {
	order := make([]int, len(g.Axes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return tier(g.Axes[i]) - tier(g.Axes[j]) })
	g.strides, g.size = make([]int64, len(order)), 1
	for _, i := range slices.Backward(order) {
		g.strides[i] = g.size
		g.size *= g.Axes[i].Len()
	}
	return g
}

// Len returns the number of points.
func (g Grid) Len() int64 { return g.size }

// Point holds, for each axis, the position of a value on it.
type Point []int64

// Point returns the point of the given rank.
func (g Grid) Point(rank int64) Point {
	p := make(Point, len(g.Axes))
	for i, a := range g.Axes {
		p[i] = rank / g.strides[i] % a.Len()
	}
	return p
}

// Rank is the inverse of Point.
func (g Grid) Rank(p Point) (rank int64) {
	for i, at := range p {
		rank += at * g.strides[i]
	}
	return rank
}

// Values returns the text of each of a point's values.
func (g Grid) Values(p Point) []string {
	values := make([]string, len(p))
	for i, at := range p {
		values[i] = g.Axes[i].Value(at)
	}
	return values
}

// Find returns the rank of the point with these values, if there is one.
func (g Grid) Find(values []string) (rank int64, ok bool) {
	if len(values) != len(g.Axes) {
		return 0, false
	}
	for i, a := range g.Axes {
		at, ok := a.Find(values[i])
		if !ok {
			return 0, false
		}
		rank += at * g.strides[i]
	}
	return rank, true
}

// Paths returns the path of each axis.
func (g Grid) Paths() []string {
	paths := make([]string, len(g.Axes))
	for i, a := range g.Axes {
		paths[i] = a.Path
	}
	return paths
}

// Name words a point for people, as in "code.d=6 seed=2".
func (g Grid) Name(values []string) string {
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = g.Axes[i].Path + "=" + value
	}
	return strings.Join(parts, " ")
}
