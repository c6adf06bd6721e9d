package product

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
)

func TestMBRConforms(t *testing.T) {
	for _, field := range []int{0, 65536, 11} {
		for _, p := range [][3]int{{2, 1, 1}, {5, 1, 3}, {6, 4, 4}, {7, 5, 6}, {11, 4, 8}} {
			conform.Family(t, mbrFamily, codes.Spec{N: p[0], K: p[1], D: p[2], Field: field})
		}
	}
}

func TestOptimalRetrievalTakesOneSymbolFewerFromEachShare(t *testing.T) {
	c := conform.Build(t, mbrFamily, codes.Spec{N: 300, K: 40, D: 60})
	r, err := codes.Retrieve(c, subsets.Range(100, 300), true)
	require.NoError(t, err)
	require.Len(t, r.Help, 40)
	for i, help := range r.Help {
		require.Equal(t, 60-i, help.Rows())
	}
	conform.NewWord(c).Retrieves(t, r)
}
