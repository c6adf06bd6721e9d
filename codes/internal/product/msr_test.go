package product

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
)

func TestMSRConforms(t *testing.T) {
	for _, field := range []int{0, 65536, 101} {
		for _, p := range [][3]int{{2, 1, 1}, {5, 1, 3}, {3, 2, 2}, {7, 4, 6}, {9, 3, 6}, {13, 6, 10}, {14, 5, 11}} {
			conform.Family(t, msrFamily, codes.Spec{N: p[0], K: p[1], D: p[2], Field: field})
		}
	}
	// These use every power there is, that of zero too.
	conform.Family(t, msrFamily, codes.Spec{N: 8, K: 4, Field: 8}, codes.Spec{N: 6, K: 3, Field: 11})
}

func TestMSRNeedsDistinctPowers(t *testing.T) {
	// Cubes take 255/3 + 1 values in GF(2^8).
	for n, field := range map[int]int{86: 256, 87: 65536} {
		d, err := describeMSR(codes.Spec{N: n, K: 4})
		require.NoError(t, err)
		require.Equal(t, field, d.Spec.Field)
	}
	_, err := describeMSR(codes.Spec{N: 87, K: 4, Field: 256})
	require.ErrorContains(t, err, "the least that does is 89")
}

func TestLargeMSRWithoutDenseMatrices(t *testing.T) {
	for _, k := range []int{100, 80, 3} {
		c := conform.Build(t, msrFamily, codes.Spec{N: 1000, K: k, D: 198})
		w, survivors := conform.NewWord(c), subsets.Range(500, 1000)
		for _, scheme := range []func(codes.Code, []int, []int) (*codes.Scheme, error){codes.Repair, codes.Decode} {
			s, err := scheme(c, []int{3}, survivors)
			require.NoError(t, err)
			w.Rebuilds(t, s)
		}
		r, err := codes.Retrieve(c, survivors, true)
		require.NoError(t, err)
		w.Retrieves(t, r)
	}
}

// Two lost shares have d messages each, of which two follow from the symmetry of
// S₁ and S₂.
func TestTwoMSRSharesTake2dMinus2Symbols(t *testing.T) {
	c := conform.Build(t, msrFamily, codes.Spec{N: 14, K: 6})
	s, err := codes.Repair(c, []int{9, 2}, subsets.Complement(14, 9, 2))
	require.NoError(t, err)
	conform.NewWord(c).Rebuilds(t, s)
	sent := 0
	for _, help := range s.Help {
		sent += help.Rows()
	}
	require.Equal(t, 2*10-2, sent)
}
