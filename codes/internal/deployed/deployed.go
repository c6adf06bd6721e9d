// Package deployed implements the codes that storage systems use to repair more
// cheaply than Reed–Solomon without being regenerating codes: locally repairable
// codes, piggybacking and trace repair.
package deployed

import (
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/choose"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// Families lists the families of this package.
func Families() []codes.Family {
	return []codes.Family{lrcFamily, tamoBargFamily, hitchhikerFamily, traceFamily}
}

// sized describes a code that stores k·l symbols.
func sized(s codes.Spec, l, beta int) codes.Description {
	return codes.Description{Spec: s, L: kit.Product(l), Beta: kit.Product(beta), M: kit.Product(s.K, l)}
}

// dense is a code that keeps all its generators.
type dense struct {
	kit.Base
	generators []*gf.Matrix
}

// newDense returns a code over the field of the given order. Its generators are
// still zero, and it takes so much work to fill them in.
func newDense(d codes.Description, order int, work float64) (dense, error) {
	p := d.Params()
	if err := kit.CheckSize(d, 2*float64(p.N)*float64(p.L)*float64(p.M), work); err != nil {
		return dense{}, err
	}
	f, err := gf.New(order)
	if err != nil {
		return dense{}, err
	}
	return dense{kit.Base{P: p, F: f}, f.NewMatrices(p.N, p.L, p.M)}, nil
}

func (c dense) Generator(share int) *gf.Matrix { return c.generators[share] }

// local is a code with l = 1 in which a share is repaired from the rest of its group.
type local struct {
	dense
	// group lists the members of each share's group, or is nil for one in none.
	group     [][]int
	tolerance int
}

func (c local) Tolerance() int { return c.tolerance }

func (c local) Help(lost int, candidates []int) ([]int, []*gf.Matrix, error) {
	if c.group[lost] == nil {
		return nil, nil, codes.ErrNoScheme
	}
	rest := without(c.group[lost], lost)
	helpers, err := choose.Including(rest, len(rest), candidates)
	if err != nil {
		return nil, nil, err
	}
	return kit.SameHelp(len(helpers), helpers, c.F.Identity(1))
}

// without returns a copy of shares that lacks one of them.
func without(shares []int, share int) []int {
	rest := make([]int, 0, len(shares))
	for _, other := range shares {
		if other != share {
			rest = append(rest, other)
		}
	}
	return rest
}

// cauchy returns the rows 1/(x_i − y_j) for the points x_i = i, i < k, and
// y_j = k+j. Every square submatrix is invertible, even with a row of ones added,
// so these rows and a plain sum are the parities of an MDS code.
func cauchy(f *gf.Field, rows, k int) *gf.Matrix {
	m := f.NewMatrix(rows, k)
	for j, y := range subsets.Range(k, k+rows) {
		for x := range k {
			m.Set(j, x, f.Inv(f.Sub(gf.Elem(x), gf.Elem(y))))
		}
	}
	return m
}

func powerOfTwo(n int) bool { return n&(n-1) == 0 }
