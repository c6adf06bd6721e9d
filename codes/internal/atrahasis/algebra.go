package atrahasis

import (
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// product is the multiplication of a vector with the monomials of one degree, in
// the symmetric or the exterior algebra. Monomials are in lexicographic order.
type product struct {
	rows, cols int
	terms      []term
}

// term says that variable · (monomial row) = ± monomial col.
type term struct {
	row, col, variable int
	swaps              int
}

// symmetricProduct multiplies S^degree Y into S^(degree+1) Y. The monomial with the
// variables v_0 ≤ v_1 ≤ … is numbered as the subset {v_i + i}.
func symmetricProduct(dimension, degree int) product {
	p := product{cols: subsets.Count(dimension+degree, degree+1)}
	for subset := range subsets.All(dimension+degree-1, degree) {
		for v := range dimension {
			raised := append(make([]int, 0, degree+1), v)
			for i, x := range subset {
				raised = append(raised, x-i)
			}
			slices.Sort(raised)
			for i := range raised {
				raised[i] += i
			}
			p.terms = append(p.terms, term{p.rows, subsets.Index(dimension+degree, raised), v, 0})
		}
		p.rows++
	}
	return p
}

// exteriorProduct multiplies Λ^degree (W/⟨w⟩) into Λ^(degree+1) W, for a vector w
// whose first coordinate is not zero. The monomials without the first variable are
// a basis of the former.
func exteriorProduct(dimension, degree int) product {
	p := product{cols: subsets.Count(dimension, degree+1)}
	for subset := range subsets.All(dimension-1, degree) {
		monomial := slices.Clone(subset)
		for i := range monomial {
			monomial[i]++
		}
		for v := range dimension {
			if place, repeated := slices.BinarySearch(monomial, v); !repeated {
				raised := slices.Insert(slices.Clone(monomial), place, v)
				p.terms = append(p.terms, term{p.rows, subsets.Index(dimension, raised), v, place})
			}
		}
		p.rows++
	}
	return p
}

// by returns the matrix whose rows are vector times each monomial.
func (p product) by(f *gf.Field, vector []gf.Elem) *gf.Matrix {
	m := f.NewMatrix(p.rows, p.cols)
	for _, t := range p.terms {
		m.Set(t.row, t.col, f.Mul(f.Sign(t.swaps), vector[t.variable]))
	}
	return m
}

// tensor returns x ⊗ m.
func tensor(x []gf.Elem, m *gf.Matrix) *gf.Matrix {
	f := m.Field()
	out := f.NewMatrix(m.Rows(), len(x)*m.Cols())
	for i := range m.Rows() {
		for j, scale := range x {
			f.AddScaled(out.Row(i)[j*m.Cols():][:m.Cols()], m.Row(i), scale)
		}
	}
	return out
}
