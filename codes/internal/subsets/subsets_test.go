package subsets

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/combin"
)

func TestCountsAreBinomials(t *testing.T) {
	for n := range 100 {
		for k := range n + 2 {
			want := new(big.Int).Binomial(int64(n), int64(k))
			require.Zero(t, want.Cmp(BigCount(n, k)), "C(%d, %d)", n, k)
			if want.Cmp(big.NewInt(math.MaxInt)) > 0 {
				require.Equal(t, math.MaxInt, Count(n, k))
			}
		}
	}
	require.Equal(t, math.MaxInt, Count(math.MaxInt, math.MaxInt/2))
}

func TestSubsetsAreListedAndNumberedInOrder(t *testing.T) {
	for n := range 8 {
		for k := range n + 1 {
			require.Equal(t, combin.Combinations(n, k), List(n, k))
			for i, subset := range List(n, k) {
				require.Equal(t, i, Index(n, subset))
			}
		}
		require.Empty(t, List(n, n+1))
	}
	require.Equal(t, []int{0, 2, 4}, Complement(5, 3, 1))
}
