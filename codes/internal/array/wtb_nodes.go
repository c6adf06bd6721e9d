package array

import (
	"math"
	"slices"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/seeded"
)

// A wtbNode is a data share of a Wang–Tamo–Bruck code. Its matrices are r × r and
// its vectors 1 × r: they act on one digit of a symbol's number, and leave the
// other digits alone.
type wtbNode struct {
	digit digit
	// encode[s] gives the share's part of parity s.
	encode []*gf.Matrix
	// repair spans the share's repairing subspace.
	repair *gf.Matrix
	// basis is the B of Construction 4, and otherwise the identity.
	basis *gf.Matrix
}

func matrixOf(f *gf.Field, rows ...[]gf.Elem) *gf.Matrix {
	m := f.NewMatrix(len(rows), len(rows[0]))
	for i, row := range rows {
		copy(m.Row(i), row)
	}
	return m
}

// updateNodes is Construction 3, with y = 1 and λ = −μ = x = i+1 for digit i:
//
//	A_i = [0 x²; 1 0], S_i = (1, 0);   A_{m+i} = [x 0; 0 −x], S_{m+i} = (1, x).
//
// The code is MDS since every difference of two A is invertible: within a digit
// its determinant is −2x², and across digits the eigenvalues ±x differ.
func updateNodes(f *gf.Field, s codes.Spec) []wtbNode {
	nodes, places, identity := make([]wtbNode, s.K), digits(2, s.M), f.Identity(2)
	for j := range nodes {
		x := gf.Elem(j%s.M + 1)
		a, repair := matrixOf(f, []gf.Elem{0, f.Mul(x, x)}, []gf.Elem{1, 0}), []gf.Elem{1, 0}
		if j >= s.M {
			a, repair = matrixOf(f, []gf.Elem{x, 0}, []gf.Elem{0, f.Neg(x)}), []gf.Elem{1, x}
		}
		nodes[j] = wtbNode{places[j%s.M], []*gf.Matrix{identity, a}, matrixOf(f, repair), identity}
	}
	return nodes
}

// eigenvalueCount is the number of eigenvalues that each digit has to itself. In
// Construction 2 its three nodes share two; for r > 2 each node has its own r.
func eigenvalueCount(r int) int {
	if r == 2 {
		return 2
	}
	return r * (r + 1)
}

// A wtbDigit is the nodes u = 0..r of one digit in Construction 1. Of the vectors
// P_0..P_r, the unit vectors and their sum, node u has P_u for its repairing
// subspace, and every other P_v as a left eigenvector of its matrix A.
type wtbDigit struct {
	f           *gf.Field
	vectors     *gf.Matrix
	eigenvalues []gf.Elem
}

func newWTBDigit(f *gf.Field, r int, eigenvalues []gf.Elem) wtbDigit {
	return wtbDigit{f, gf.Stack(f.Identity(r), matrixOf(f, slices.Repeat([]gf.Elem{1}, r))), eigenvalues}
}

// eigenbasis returns the matrix V whose rows are the eigenvectors of node u, and
// its inverse.
func (d wtbDigit) eigenbasis(u int) (v, inverse *gf.Matrix) {
	v = d.vectors.PickRows(subsets.Complement(d.vectors.Rows(), u))
	inverse, _ = v.Inverse() // any r of the vectors are independent
	return v, inverse
}

// function returns g(A) for node u. Its eigenvalues go to P_{u+1}, P_{u+2}, ... in a
// cycle, as in Construction 2.
func (d wtbDigit) function(u int, g func(gf.Elem) gf.Elem) *gf.Matrix {
	v, inverse := d.eigenbasis(u)
	r := v.Rows()
	scaled, own := d.f.NewMatrix(r, r), d.eigenvalues[u*r%len(d.eigenvalues):]
	for i, other := range subsets.Complement(r+1, u) {
		d.f.AddScaled(scaled.Row(i), v.Row(i), g(own[(other-u+r)%(r+1)]))
	}
	return inverse.Mul(scaled)
}

// independent reports whether, for every t ≤ r of the first count nodes, the
// block Vandermonde matrix [A^s], s < t, is invertible.
func (d wtbDigit) independent(count int) bool {
	r := d.vectors.Cols()
	powers := make([][]*gf.Matrix, count)
	for u := range powers {
		for s := range r {
			powers[u] = append(powers[u], d.function(u, func(x gf.Elem) gf.Elem { return d.f.Pow(x, s) }))
		}
	}
	for t := 2; t <= min(r, count); t++ {
		columns := make([]*gf.Matrix, count)
		for u := range columns {
			columns[u] = gf.Stack(powers[u][:t]...)
		}
		for set := range subsets.All(count, t) {
			if gf.Beside(subsets.Pick(columns, set)...).Rank() < t*r {
				return false
			}
		}
	}
	return true
}

// node returns node u, whose part of parity s is part(A, s).
func (d wtbDigit) node(u int, place digit, access bool, part func(x gf.Elem, s int) gf.Elem) wtbNode {
	f, r := d.f, place.base
	node := wtbNode{digit: place, repair: d.vectors.PickRows([]int{u}), basis: f.Identity(r)}
	if access {
		_, node.basis = d.eigenbasis(u)
	}
	node.encode = []*gf.Matrix{node.basis}
	for s := 1; s < r; s++ {
		node.encode = append(node.encode, d.function(u, func(x gf.Elem) gf.Elem { return part(x, s) }).Mul(node.basis))
	}
	return node
}

// digitSearch is the search of longNodes. It tries each set of one digit's nodes.
func digitSearch(s codes.Spec, order int) kit.Search {
	nodes := (s.K + s.M - 1) / s.M
	size := float64(s.R) * float64(min(s.R, nodes/2+1))
	return kit.Search{Order: order, Conditions: 1 << min(nodes, 30), Work: math.Ldexp(float64(s.M)*kit.Elimination(order, size, size), nodes)}
}

func noEigenvalues(s codes.Spec) error {
	return input.Keyf("field", "field is %d, in which the search found no eigenvalues that make wtb with r = %d and k = %d MDS; "+
		"leave the field out, or use %d", s.Field, s.R, s.K, kit.MaxOrder)
}

// longNodes is Construction 2 if r = 2, and else Construction 1 with fraction in
// place of the powers; or Construction 4 on those, for the variant access. Share
// u·m+i is node u of digit i. Each digit takes the first unused elements as its
// eigenvalues, and then seeded draws of them until it is independent.
func longNodes(f *gf.Field, s codes.Spec) ([]wtbNode, error) {
	unused, count := kit.Points(f, f.Order()-1)[s.R-2:], eigenvalueCount(s.R)
	nodes, random := make([]wtbNode, s.K), seeded.New(0, "wtb eigenvalues")
	draws := digitSearch(s, s.Field).Draws()
	for i, place := range digits(s.R, s.M) {
		d, present := newWTBDigit(f, s.R, unused[:count]), (s.K-i+s.M-1)/s.M
		for try := 1; !d.independent(present); try++ {
			if try == draws {
				return nil, noEigenvalues(s)
			}
			subsets.Draw(random, unused, count)
		}
		for u := range present {
			nodes[u*s.M+i] = d.node(u, place, s.Variant == wtbAccess, fraction(f))
		}
		unused = unused[count:]
	}
	return nodes, nil
}
