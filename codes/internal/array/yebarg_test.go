package array

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
)

func TestYeBargConforms(t *testing.T) {
	conform.Family(t, yeBargFamily,
		codes.Spec{N: 2, K: 1, Field: 2}, codes.Spec{N: 4, K: 2, Field: 8}, codes.Spec{N: 5, K: 3, Field: 11},
		codes.Spec{N: 6, K: 3, D: 4}, codes.Spec{N: 4, K: 1, Field: 13}, codes.Spec{N: 5, K: 3, D: 3})
}

func TestYeBargIsMDS(t *testing.T) {
	requireMDS(t, conform.Build(t, yeBargFamily, codes.Spec{N: 5, K: 2, D: 3, Field: 11}))
}

func TestYeBargRepairsFromAnyHelpers(t *testing.T) {
	c := conform.Build(t, yeBargFamily, codes.Spec{N: 7, K: 2, D: 3, Field: 17})
	w := conform.NewWord(c)
	for helpers := range subsets.All(6, 3) {
		s, err := codes.Repair(c, []int{6}, helpers)
		require.NoError(t, err)
		w.Rebuilds(t, s)
	}
}

func TestYeBargDescribesWhatCannotBeBuilt(t *testing.T) {
	d, err := describeYeBarg(codes.Spec{N: 40, K: 20, D: 39})
	require.NoError(t, err)
	assert.Equal(t, "1099511627776"+"0000000000000000000000000000000000000000", d.L.String())
	assert.Equal(t, 65536, d.Spec.Field)
}
