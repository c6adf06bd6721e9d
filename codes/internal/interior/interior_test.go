package interior

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/spectest"
	"github.com/regensim/regensim/codes/internal/subsets"
)

func init() {
	for _, f := range Families() {
		codes.Register(f)
	}
}

// ofMode returns the spec of each family that has a code of mode mu.
func ofMode(n, k, d, mu, field int) []codes.Spec {
	specs := []codes.Spec{
		{Family: "moulin", N: n, K: k, D: d, S: mu + 1, Field: field},
		{Family: "cascade", N: n, K: k, D: d, Mu: mu, Field: field},
	}
	if d == k {
		specs = append(specs, codes.Spec{Family: "determinant", N: n, K: k, M: mu, Field: field})
	}
	return specs
}

func build(t testing.TB, s codes.Spec) codes.Code {
	t.Helper()
	c, err := codes.New(s)
	require.NoError(t, err)
	return c
}

func TestEverySmallCodeConforms(t *testing.T) {
	// In GF(7) one of the points is 0, and every sign counts.
	for _, field := range []int{7, 256} {
		for d := 1; d <= 5; d++ {
			for k := 1; k <= d; k++ {
				for mu := 1; mu <= k; mu++ {
					for _, s := range ofMode(7, k, d, mu, field) {
						t.Run(s.String(), func(t *testing.T) { conform.Code(t, build(t, s)) })
					}
				}
			}
		}
	}
}

func TestOtherFieldsConform(t *testing.T) {
	for _, s := range [][]codes.Spec{ofMode(2, 1, 1, 1, 2), ofMode(4, 2, 3, 2, 4), ofMode(6, 3, 4, 2, 65536), ofMode(6, 3, 5, 3, 65521)} {
		for _, s := range s {
			t.Run(s.String(), func(t *testing.T) { conform.Code(t, build(t, s)) })
		}
	}
}

func TestPublishedSizesAreRealRanks(t *testing.T) {
	for _, want := range []struct{ k, d, mu, l, beta, m int }{
		{4, 6, 1, 6, 1, 18}, {4, 6, 2, 18, 5, 68}, {4, 6, 3, 40, 13, 159}, {4, 6, 4, 81, 27, 324},
		{3, 6, 2, 21, 5, 62},
		{5, 6, 3, 26, 11, 125}, // Patra and Barg, Example III.3
		{6, 6, 3, 20, 10, 105}, // Example IV.1
	} {
		for _, field := range []int{256, 11} {
			for _, s := range ofMode(7, want.k, want.d, want.mu, field) {
				t.Run(s.String(), func(t *testing.T) {
					c, scheme := spectest.RoundTrip(t, s)
					p := c.Params()
					require.Equal(t, []int{want.l, want.beta, want.m}, []int{p.L, p.Beta, p.M})
					var generators []*gf.Matrix
					for h, share := range scheme.Helpers {
						g := c.Generator(share)
						require.Equal(t, want.l, g.Rank())
						require.Equal(t, want.beta, scheme.Help[h].Mul(g).Rank())
						generators = append(generators, g)
					}
					require.Equal(t, want.m, gf.Stack(generators[:want.k]...).Rank())
				})
			}
		}
	}
}

func TestDeepCodesMoveBytes(t *testing.T) {
	for _, size := range [][3]int{{6, 8, 6}, {5, 9, 4}, {7, 8, 7}, {8, 10, 5}, {12, 12, 6}, {2, 30, 2}} {
		spectest.RoundTrips(t, ofMode(size[1]+1, size[0], size[1], size[2], 31)...)
	}
}

func TestCascadeIsNotMoulin(t *testing.T) {
	specs := ofMode(7, 4, 6, 3, 0)
	_, moulin := spectest.RoundTrip(t, specs[0])
	_, cascade := spectest.RoundTrip(t, specs[1])
	require.False(t, moulin.Help[0].Equal(cascade.Help[0]))
}

// Elyasi and Mohajer repair e shares with C(d, m) − C(d−e, m) symbols a helper.
func TestJointRepairOfDeterminantCodes(t *testing.T) {
	c := build(t, codes.Spec{Family: "determinant", N: 10, K: 6, M: 3, Field: 11})
	for e, want := range map[int]int{2: 16, 3: 19, 4: 20} {
		scheme, err := codes.Repair(c, subsets.Range(0, e), subsets.Range(e, 10))
		require.NoError(t, err)
		require.Equal(t, want, scheme.Help[0].Rows())
		conform.NewWord(c).Rebuilds(t, scheme)
	}
	_, err := codes.Repair(c, subsets.Range(0, 5), subsets.Range(5, 10))
	require.ErrorIs(t, err, codes.ErrNoScheme)
}

// slowSum is Σ_{p+q=degree} x^p · C(n, q).
func slowSum(n, degree, x int) *big.Int {
	sum := new(big.Int)
	for q := 0; q <= min(degree, n); q++ {
		power := new(big.Int).Exp(big.NewInt(int64(x)), big.NewInt(int64(degree-q)), nil)
		sum.Add(sum, power.Mul(power, new(big.Int).Binomial(int64(n), int64(q))))
	}
	return sum
}

func TestDescribeFollowsEquation8(t *testing.T) {
	for _, size := range [][3]int{{30, 59, 30}, {30, 59, 31}, {30, 30, 16}, {1, 59, 2}, {200, 201, 77}} {
		k, d, s := size[0], size[1], size[2]
		got, err := codes.Describe(codes.Spec{Family: "moulin", N: d + 1, K: k, D: d, S: s})
		require.NoError(t, err)
		l := slowSum(k, s-1, d-k)
		m := new(big.Int).Mul(l, big.NewInt(int64(d)))
		m.Sub(m, slowSum(k, s, d-k))
		require.Equal(t, fmt.Sprint(l, slowSum(k-1, s-2, d-k), m), fmt.Sprint(got.L, got.Beta, got.M))
	}
}

func TestLargestCodeIsAtTheMSRPoint(t *testing.T) {
	const n, k = 65536, 20000
	got, err := codes.Describe(codes.Spec{Family: "cascade", N: n, K: k, Mu: k})
	require.NoError(t, err)
	require.Zero(t, new(big.Int).Exp(big.NewInt(n-k), big.NewInt(k), nil).Cmp(got.L))
}

func TestDefaults(t *testing.T) {
	spectest.Defaults(t, map[string]codes.Spec{
		"moulin:n=7,k=4,d=6,s=3":      {Family: "moulin", Hosts: 7, K: 4},
		"cascade:n=7,k=1,d=6,mu=1":    {Family: "cascade", N: 7, K: 1},
		"determinant:n=7,k=5,d=5,m=2": {Family: "determinant", N: 7, D: 5},
		"determinant:n=7,k=6,d=6,m=3": {Family: "determinant", N: 7, K: 6, M: 3},
	})
}

func TestRefusals(t *testing.T) {
	spectest.Refusals(t, map[string]codes.Spec{
		"s is 1, but moulin with k = 5 needs 2 <= s <= 6":    {Family: "moulin", N: 7, K: 5, S: 1},
		"s is 7, but moulin with k = 5 needs 2 <= s <= 6":    {Family: "moulin", N: 7, K: 5, S: 7},
		"mu is 6, but cascade with k = 5 needs 1 <= mu <= 5": {Family: "cascade", N: 7, K: 5, Mu: 6},
		"m is 1099511627776":                                 {Family: "determinant", N: 7, K: 5, M: 1 << 40},
		"needs d = k = 5":                                    {Family: "determinant", N: 7, K: 5, D: 6},
		"needs k <= d <= n-1":                                {Family: "cascade", N: 7, K: 5, D: 4},
		"the least that does is 7":                           {Family: "moulin", N: 7, K: 5, Field: 4},
		"the largest has 65536":                              {Family: "moulin", N: 1 << 53, K: 1 << 52, S: 1 << 51},
		"symbols in a share (l) is past":                     {Family: "moulin", N: 60, K: 30, D: 59, S: 30},
		"d=3000,s=2 is too large":                            {Family: "moulin", N: 3001, K: 1},
		"m=60000 is too large":                               {Family: "determinant", N: 60001, K: 60000, M: 60000},
	})
}

func BenchmarkBuildRepairRetrieve(b *testing.B) {
	spectest.Benchmark(b, append(ofMode(11, 8, 10, 4, 0), ofMode(13, 12, 12, 6, 0)[2])...)
}

func BenchmarkDescribeLargest(b *testing.B) {
	for b.Loop() {
		_, err := codes.Describe(codes.Spec{Family: "cascade", N: 65536, K: 60000, Mu: 59000})
		require.NoError(b, err)
	}
}
