// Package raviv implements the nearly MBR and nearly MSR codes of Raviv,
// "Asymptotically optimal regenerating codes over any field". They are
// product-matrix codes in which each evaluation point is an m × m matrix, with
// m = b/k, that stands for an element of GF(q^m). So any field GF(q) will do, at the
// price of larger shares and a slightly smaller file.
package raviv

import (
	"cmp"
	"math/big"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/internal/input"
)

const source = `Raviv, "Asymptotically optimal regenerating codes over any field"`

// Families lists the families of this package.
func Families() []codes.Family {
	return []codes.Family{nmbrFamily, nmsrFamily}
}

// blockSize fills in the field, GF(2), and b, the least that serves, or checks b. It
// returns m = b/k. The rule is worded for the user, and holds says whether it is met
// by an extension of degree m with so many elements.
func blockSize(s *codes.Spec, rule string, holds func(m int, order *big.Int) bool) (int, error) {
	// From this degree on, the order exceeds any product of three ints.
	const ample = 200
	s.Field = cmp.Or(s.Field, 2)
	serves := func(m int) bool {
		return m >= ample || holds(m, new(big.Int).Exp(kit.Product(s.Field), kit.Product(m), nil))
	}
	// Both rules need at least n elements, which spares trying the smallest degrees.
	least := 1
	for rest := (s.N - 1) / s.Field; rest > 0; rest /= s.Field {
		least++
	}
	for !serves(least) {
		least++
	}
	s.B = cmp.Or(s.B, least*s.K)
	switch {
	case s.B%s.K != 0:
		return 0, input.Keyf("b", "b is %d, but %s needs a multiple of k = %d; the least that serves is %d", s.B, s.Family, s.K, least*s.K)
	case !serves(s.B / s.K):
		return 0, input.Keyf("b", "b is %d, but %s over GF(q), here q = %d, needs %s; the least b that serves is %d",
			s.B, s.Family, s.Field, rule, least*s.K)
	}
	return s.B / s.K, nil
}

// triangle returns side·(side+1)/2, the free entries of a symmetric matrix.
func triangle(side *big.Int) *big.Int {
	t := new(big.Int).Mul(side, side)
	return t.Rsh(t.Add(t, side), 1)
}
