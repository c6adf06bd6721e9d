package atrahasis

import (
	"math/rand/v2"
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/subsets"
)

const (
	// mostPlanes bounds the hyperplanes that a new vector is checked against.
	mostPlanes = 1 << 16
	// mostTries ends the search for one vector.
	mostTries = 500
)

// distinct draws n different elements.
func distinct(r *rand.Rand, f *gf.Field, n int) []gf.Elem {
	points, taken := make([]gf.Elem, 0, n), make([]bool, f.Order())
	for len(points) < n {
		if x := r.IntN(f.Order()); !taken[x] {
			points, taken[x] = append(points, gf.Elem(x)), true
		}
	}
	return points
}

// drawArc draws n vectors of t entries of which any t are independent: each is
// drawn until it lies on none of the hyperplanes through t−1 earlier ones. Once
// those would be more than mostPlanes, the remaining vectors are not checked. It
// returns nil if it finds no room for a vector.
func drawArc(r *rand.Rand, f *gf.Field, n, t int) *gf.Matrix {
	if t == 2 {
		return f.Vandermonde(distinct(r, f, n), t)
	}
	x := f.NewMatrix(n, t)
	var normals [][]gf.Elem
	for i := range n {
		row := x.Row(i)
		holds := func(normal []gf.Elem) bool { return dot(f, normal, row) == 0 }
		for try := 0; try == 0 || slices.ContainsFunc(normals, holds); try++ {
			if try == mostTries {
				return nil
			}
			for j := range row {
				row[j] = gf.Elem(r.IntN(f.Order()))
			}
		}
		if i == n-1 || subsets.Count(i+1, t-1) > mostPlanes {
			normals = nil
			continue
		}
		for others := range subsets.All(i, t-2) {
			normal := x.PickRows(append(slices.Clone(others), i)).NullSpace()
			if normal.Rows() > 1 {
				return nil
			}
			normals = append(normals, normal.Row(0))
		}
	}
	return x
}

func dot(f *gf.Field, a, b []gf.Elem) (sum gf.Elem) {
	for i, x := range a {
		sum = f.Add(sum, f.Mul(x, b[i]))
	}
	return sum
}
