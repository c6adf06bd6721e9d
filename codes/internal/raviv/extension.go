package raviv

import (
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/internal/seeded"
)

// extension is GF(q^m) as the polynomials in the companion matrix of an irreducible
// polynomial over GF(q) (Raviv, Lemma 1 and Remark 1). Row j of an element's matrix
// holds the coefficients of that element times x^j.
type extension struct {
	f *gf.Field
	m int
	// companion is the element x. Frobenius maps the coefficients of a to those of a^q.
	companion, frobenius *gf.Matrix
}

// newExtension tries a fixed sequence of monic polynomials, of which about one in m
// is irreducible. By Berlekamp's criterion that is so when the Frobenius map F has
// F^m = I, which rules out repeated factors, and fixes only the constants.
func newExtension(f *gf.Field, m int) *extension {
	e := &extension{f: f, m: m, companion: f.NewMatrix(m, m)}
	for j := 1; j < m; j++ {
		e.companion.Set(j-1, j, 1)
	}
	identity := f.Identity(m)
	for random := seeded.New(0, "irreducible polynomial"); ; {
		for j := range m {
			e.companion.Set(m-1, j, gf.Elem(random.IntN(f.Order())))
		}
		e.frobenius = orbit(identity.PickRows([]int{0}), power(e.companion, f.Order()))
		if e.frobenius.Add(negated(identity)).Rank() == m-1 && power(e.frobenius, m).Equal(identity) {
			return e
		}
	}
}

// element returns the element whose coefficients are the last m digits of a number
// in base q.
func (e *extension) element(number int) *gf.Matrix {
	coefficients := e.f.NewMatrix(1, e.m)
	for j := range e.m {
		coefficients.Set(0, j, gf.Elem(number%e.f.Order()))
		number /= e.f.Order()
	}
	return orbit(coefficients, e.companion)
}

// conjugates returns the coefficients of a, a^q, ..., a^(q^(m−1)), one in each row.
func (e *extension) conjugates(a *gf.Matrix) *gf.Matrix {
	return orbit(a.PickRows([]int{0}), e.frobenius)
}

// orbit returns the square matrix whose rows are v, v·a, v·a², ...
func orbit(v, a *gf.Matrix) *gf.Matrix {
	rows := []*gf.Matrix{v}
	for len(rows) < a.Rows() {
		rows = append(rows, rows[len(rows)-1].Mul(a))
	}
	return gf.Stack(rows...)
}

// power returns a^n for n ≥ 1.
func power(a *gf.Matrix, n int) *gf.Matrix {
	if n == 1 {
		return a
	}
	half := power(a, n/2)
	if n%2 == 0 {
		return half.Mul(half)
	}
	return half.Mul(half).Mul(a)
}

func negated(a *gf.Matrix) *gf.Matrix {
	f := a.Field()
	minus := f.NewMatrix(a.Rows(), a.Cols())
	for i := range a.Rows() {
		f.AddScaled(minus.Row(i), a.Row(i), f.Neg(1))
	}
	return minus
}
