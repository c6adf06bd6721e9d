package deployed

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// repair rebuilds real bytes of a share from all the others, the last being the
// nearest, and returns the scheme and the symbols sent.
func repair(t *testing.T, c codes.Code, lost int) (*codes.Scheme, int) {
	t.Helper()
	var candidates []int
	for i := c.Params().N - 1; i >= 0; i-- {
		candidates = append(candidates, i)
	}
	s, err := codes.Repair(c, []int{lost}, without(candidates, lost))
	require.NoError(t, err)
	conform.NewWord(c).Rebuilds(t, s)
	symbols := 0
	for _, help := range s.Help {
		symbols += help.Rows()
	}
	return s, symbols
}

// decodable counts the patterns of so many losses that leave the file's bytes.
func decodable(t *testing.T, c codes.Code, losses int) int {
	t.Helper()
	w, n, count := conform.NewWord(c), c.Params().N, 0
	for lost := range subsets.All(n, losses) {
		r, err := codes.Retrieve(c, subsets.Complement(n, lost...), true)
		if err != nil {
			require.ErrorAs(t, err, new(*codes.TooFewError))
			continue
		}
		w.Retrieves(t, r)
		count++
	}
	return count
}

func TestImpossibleParametersGetTheirRule(t *testing.T) {
	const huge = 1 << 30
	for _, test := range []struct {
		family codes.Family
		spec   codes.Spec
		want   string
	}{
		{lrcFamily, codes.Spec{Local: 2, Global: 2}, "needs k"},
		{lrcFamily, codes.Spec{K: 12, Global: 2}, "needs local"},
		{lrcFamily, codes.Spec{K: 12, Local: 2}, "needs global"},
		{lrcFamily, codes.Spec{K: 2, Local: 3, Global: 1}, "local <= k = 2"},
		{lrcFamily, codes.Spec{K: huge, Local: 2, Global: 2}, "the largest has 65536"},
		{tamoBargFamily, codes.Spec{N: 15, K: 8}, "needs r"},
		{tamoBargFamily, codes.Spec{N: 14, K: 8, R: 4}, "r+1 to divide n = 14"},
		{tamoBargFamily, codes.Spec{N: 15, K: 13, R: 4}, "here 4 to 12"},
		{tamoBargFamily, codes.Spec{N: 14, K: 8, R: 6, Field: 256}, "r+1 = 7 must divide field-1"},
		{tamoBargFamily, codes.Spec{N: huge, K: 8, R: 3}, "larger field"},
		{hitchhikerFamily, codes.Spec{N: 5, K: 4}, "k <= n-2 = 3"},
		{hitchhikerFamily, codes.Spec{N: huge, K: huge / 2}, "the largest has 65536"},
		{traceFamily, codes.Spec{N: 16, K: 8, Field: 17}, "a power of 2 that is at least n = 16"},
		{traceFamily, codes.Spec{N: 17, K: 8, Field: 16}, "such as 32"},
		{traceFamily, codes.Spec{N: huge, K: 8}, "the largest has 65536"},
	} {
		_, err := test.family.Describe(test.spec)
		assert.ErrorContains(t, err, test.want)
	}
}

func TestOversizedCodesAreRefused(t *testing.T) {
	for _, f := range Families() {
		d, err := f.Describe(codes.Spec{N: 65535, K: 40000, R: 4, Local: 10, Global: 10})
		require.NoError(t, err, f.Name)
		_, err = f.New(d)
		assert.ErrorContains(t, err, "too large to build", f.Name)
	}
}
