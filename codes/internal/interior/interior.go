// Package interior implements the Moulin, determinant and cascade codes, which
// lie between the minimum-storage and minimum-bandwidth points. They have the same
// sizes and the same shape, a Vandermonde matrix times a sparse table, and each
// fills the table in its own way.
package interior

import (
	"math/big"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/input"
)

// Families lists the families of this package.
func Families() []codes.Family {
	return []codes.Family{determinantFamily, moulinFamily, cascadeFamily}
}

// describe fills in and checks d, the field and the mode μ, which lies in 1..k and
// is 2 by default. The parameter named key holds μ + offset. The sizes are those of
// equation (8) in Patra and Barg, "Node repair on connected graphs, Part II":
//
//	β = Σ_{q<μ} (d−k)^(μ−1−q) · C(k−1, q)
//	l = Σ_{q≤μ} (d−k)^(μ−q) · C(k, q) = (d−k+1)·β + C(k−1, μ)
//	M = k·l − C(k, μ+1)
func describe(s *codes.Spec, key string, mode *int, offset int) (codes.Description, error) {
	if err := kit.NK(s); err != nil {
		return codes.Description{}, err
	}
	if err := kit.D(s, s.N-1); err != nil {
		return codes.Description{}, err
	}
	if *mode == 0 {
		*mode = min(2, s.K) + offset
	}
	mu := *mode - offset
	if mu < 1 || mu > s.K {
		return codes.Description{}, input.Keyf(key, "%s is %d, but %s with k = %d needs %d <= %s <= %d",
			key, *mode, s.Family, s.K, 1+offset, key, s.K+offset)
	}
	if err := kit.Field(s, s.N); err != nil {
		return codes.Description{}, err
	}
	beta := binomialSum(s.K-1, mu, s.D-s.K)
	l := new(big.Int).Mul(beta, kit.Product(s.D-s.K+1))
	l.Add(l, subsets.BigCount(s.K-1, mu))
	m := new(big.Int).Mul(l, kit.Product(s.K))
	m.Sub(m, subsets.BigCount(s.K, mu+1))
	return codes.Description{Spec: *s, L: l, Beta: beta, M: m, Regenerating: true}, nil
}

// binomialSum returns Σ_{q<terms} x^(terms−1−q) · C(n, q), for terms ≥ 1. Binary
// splitting keeps it quick when the result has a hundred thousand digits.
func binomialSum(n, terms, x int) *big.Int {
	// Over lo ≤ q < hi: rise is Π (n−q), fall is Π (q+1)·x, and sum is that part
	// of the series, scaled to start at x^(hi−lo−1) and multiplied by Π (q+1).
	var split func(lo, hi int) (sum, rise, fall *big.Int)
	split = func(lo, hi int) (sum, rise, fall *big.Int) {
		if hi-lo == 1 {
			return kit.Product(hi), kit.Product(n - lo), kit.Product(hi, x)
		}
		sum, rise, fall = split(lo, (lo+hi)/2)
		sum2, rise2, fall2 := split((lo+hi)/2, hi)
		sum.Add(sum.Mul(sum, fall2), sum2.Mul(sum2, rise))
		return sum, rise.Mul(rise, rise2), fall.Mul(fall, fall2)
	}
	sum, _, _ := split(0, terms)
	return sum.Quo(sum, new(big.Int).MulRange(1, int64(terms)))
}
