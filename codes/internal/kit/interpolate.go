package kit

import "github.com/regensim/regensim/codes/gf"

// Weights returns the barycentric weights 1 / Π_{j≠i} (x_i − x_j) of distinct
// points.
func Weights(f *gf.Field, points []gf.Elem) []gf.Elem {
	w := make([]gf.Elem, len(points))
	for i, x := range points {
		// Each difference serves two weights; the signs are made up for below.
		product := gf.Elem(1)
		for j, y := range points[:i] {
			difference := f.Sub(x, y)
			product, w[j] = f.Mul(product, difference), f.Mul(w[j], difference)
		}
		w[i] = product
	}
	for i, product := range w {
		w[i] = f.Div(f.Sign(len(w)-1-i), product)
	}
	return w
}

// Lagrange returns the matrix that maps the values of a polynomial of degree less
// than len(points) at those points to its values at the targets. Entry (t, i) is
//
//	L_i(t) = w_i · Π_{j≠i} (t − x_j).
func Lagrange(f *gf.Field, points, targets []gf.Elem) *gf.Matrix {
	m, w := f.NewMatrix(len(targets), len(points)), Weights(f, points)
	for t, target := range targets {
		row, before, after := m.Row(t), gf.Elem(1), gf.Elem(1)
		for i, x := range points {
			row[i], before = f.Mul(w[i], before), f.Mul(before, f.Sub(target, x))
		}
		for i := len(points) - 1; i >= 0; i-- {
			row[i], after = f.Mul(row[i], after), f.Mul(after, f.Sub(target, points[i]))
		}
	}
	return m
}

// Vanishing returns the coefficients of Π (x − x_i), lowest first.
func Vanishing(f *gf.Field, points []gf.Elem) []gf.Elem {
	n := len(points)
	both := make([]gf.Elem, 2*n+1)
	p, old := both[:n+1:n+1], both[n+1:]
	p[n] = 1
	for i, x := range points {
		// The product so far stands in p[n−i:], so times x it starts one lower.
		f.AddScaled(p[n-i-1:n], old[:copy(old, p[n-i:])], f.Neg(x))
	}
	return p
}

// Interpolation returns the inverse of the square Vandermonde matrix of distinct
// points, in quadratic time: it maps values to coefficients. Column i holds L_i,
// which is w_i times the quotient of the vanishing polynomial by x − x_i.
func Interpolation(f *gf.Field, points []gf.Elem) *gf.Matrix {
	n := len(points)
	m, w, p := f.NewMatrix(n, n), Weights(f, points), Vanishing(f, points)
	for j := n - 1; j >= 0; j-- {
		row := m.Row(j)
		if j < n-1 {
			for i, above := range m.Row(j + 1) {
				row[i] = f.Mul(above, points[i])
			}
		}
		f.AddScaled(row, w, p[j+1])
	}
	return m
}
