package array

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// sent returns the symbols that the helpers of a scheme send and read.
func sent(s *codes.Scheme) (symbols, read int) {
	for _, help := range s.Help {
		symbols += help.Rows()
		columns := help.Transpose()
		for j := range columns.Rows() {
			if slices.Max(columns.Row(j)) != 0 {
				read++
			}
		}
	}
	return symbols, read
}

// requireMDS checks the rank of every k shares, and decodes them.
func requireMDS(t *testing.T, c codes.Code) {
	t.Helper()
	p, w := c.Params(), conform.NewWord(c)
	for shares := range subsets.All(p.N, p.K) {
		var gs []*gf.Matrix
		for _, i := range shares {
			gs = append(gs, c.Generator(i))
		}
		require.Equal(t, p.M, gf.Stack(gs...).Rank(), "shares %v", shares)
		r, err := codes.Retrieve(c, shares, false)
		require.NoError(t, err)
		w.Retrieves(t, r)
	}
}

func TestClayConforms(t *testing.T) {
	conform.Family(t, clayFamily,
		codes.Spec{N: 2, K: 1}, codes.Spec{N: 4, K: 2, Field: 4}, codes.Spec{N: 4, K: 2, Field: 5},
		codes.Spec{N: 6, K: 4}, codes.Spec{N: 5, K: 3, D: 3}, codes.Spec{N: 7, K: 4, Field: 11},
		codes.Spec{N: 7, K: 3, D: 4, Field: 257}, codes.Spec{N: 8, K: 4, D: 6, Field: 16},
		codes.Spec{N: 5, K: 1, Field: 65536}, codes.Spec{N: 9, K: 6})
}

func TestClayIsMDS(t *testing.T) {
	for _, s := range []codes.Spec{{N: 6, K: 4, Field: 7}, {N: 7, K: 3, D: 4, Field: 8}, {N: 7, K: 4, Field: 11}} {
		requireMDS(t, conform.Build(t, clayFamily, s))
	}
}

// The checks are equation (5) of Balaji et al., "Erasure coding for distributed
// storage: an overview", written out without the code's own bookkeeping.
func TestClayMeetsItsParityChecks(t *testing.T) {
	c := conform.Build(t, clayFamily, codes.Spec{N: 6, K: 3, Field: 7})
	f := c.Field()
	symbol := func(x, y int, z [2]int) []gf.Elem { return c.Generator(3*y + x).Row(3*z[0] + z[1]) }
	for layer := range 9 {
		z := [2]int{layer / 3, layer % 3}
		for j := range 3 {
			sum := make([]gf.Elem, 27)
			for node := range 6 {
				x, y, theta := node%3, node/3, f.Pow(gf.Elem(node+1), j)
				f.AddScaled(sum, symbol(x, y, z), theta)
				if swapped := z; x != z[y] {
					swapped[y] = x
					f.AddScaled(sum, symbol(z[y], y, swapped), f.Mul(gamma, theta))
				}
			}
			require.Equal(t, make([]gf.Elem, 27), sum, "check %d of layer %v", j, z)
		}
	}
}

// The values are those of Vajha et al. and of Ceph's manual.
func TestClayRepairsAtPublishedSizes(t *testing.T) {
	for _, want := range []codes.Params{
		{N: 6, K: 4, D: 5, L: 8, Beta: 4}, {N: 12, K: 9, D: 11, L: 81, Beta: 27},
		{N: 14, K: 10, D: 13, L: 256, Beta: 64}, {N: 14, K: 10, D: 12, L: 243, Beta: 81},
		{N: 14, K: 10, D: 11, L: 128, Beta: 64}, {N: 20, K: 16, D: 19, L: 1024, Beta: 256},
	} {
		want.M, want.Regenerating = want.K*want.L, true
		c := conform.Build(t, clayFamily, codes.Spec{N: want.N, K: want.K, D: want.D})
		require.Equal(t, want, c.Params())
		w := conform.NewWord(c)
		for _, lost := range []int{want.K - 1, want.N - 1} {
			s, err := codes.Repair(c, []int{lost}, subsets.Complement(want.N, lost))
			require.NoError(t, err)
			w.Rebuilds(t, s)
			symbols, read := sent(s)
			assert.Equal(t, want.D*want.Beta, symbols)
			assert.Equal(t, symbols, read, "helpers read only what they send")
		}
		r, err := codes.Retrieve(c, subsets.Range(want.N-want.K, want.N), true)
		require.NoError(t, err)
		w.Retrieves(t, r)
	}
}

func TestClayHelpersIncludeTheGroup(t *testing.T) {
	c := conform.Build(t, clayFamily, codes.Spec{N: 9, K: 4, D: 6})
	s, err := codes.Repair(c, []int{0}, []int{8, 7, 6, 5, 4, 3, 2, 1})
	require.NoError(t, err)
	assert.Equal(t, []int{8, 7, 6, 5, 2, 1}, s.Helpers)
	conform.NewWord(c).Rebuilds(t, s)

	_, err = codes.Repair(c, []int{0}, []int{8, 7, 6, 5, 4, 3, 2})
	assert.Equal(t, &codes.TooFewError{Need: 6, Have: 7, Required: []int{1}}, err)
}

func TestClayRepairsEveryJointPatternThatItAccepts(t *testing.T) {
	for _, spec := range []codes.Spec{{N: 9, K: 6}, {N: 10, K: 5, D: 7, Field: 13}, {N: 10, K: 6, D: 7}, {N: 7, K: 3, Field: 11}} {
		c := conform.Build(t, clayFamily, spec)
		w, served := conform.NewWord(c), 0
		for _, lost := range slices.Concat(subsets.List(spec.N, 2), subsets.List(spec.N, 3)) {
			s, err := codes.Repair(c, lost, subsets.Complement(spec.N, lost...))
			if errors.Is(err, codes.ErrNoScheme) {
				continue
			}
			require.NoError(t, err)
			w.Rebuilds(t, s)
			symbols, _ := sent(s)
			assert.Less(t, symbols, c.Params().M)
			served++
		}
		assert.Positive(t, served, "%+v", spec)
	}
}

func TestClayJointTraffic(t *testing.T) {
	for _, test := range []struct {
		d       int
		lost    []int
		symbols int // 0: decoding is needed, or no dearer
	}{
		{13, []int{0, 1}, 12 * 128}, {13, []int{0, 1, 2}, 11 * 192}, {13, []int{0, 1, 2, 3}, 0}, {13, []int{0, 4}, 0},
		{12, []int{0, 1}, 11 * 162}, {12, []int{0, 3}, 12 * 135}, {11, []int{0, 2, 4}, 11 * 112}, {11, []int{0, 1}, 0},
	} {
		c := conform.Build(t, clayFamily, codes.Spec{N: 14, K: 10, D: test.d})
		s, err := codes.Repair(c, test.lost, subsets.Complement(14, test.lost...))
		if test.symbols == 0 {
			assert.ErrorIs(t, err, codes.ErrNoScheme, "%+v", test)
			continue
		}
		require.NoError(t, err)
		conform.NewWord(c).Rebuilds(t, s)
		symbols, _ := sent(s)
		assert.Equal(t, test.symbols, symbols, "%+v", test)
	}
}

func TestClayRefusesWhatWouldTakeTooLong(t *testing.T) {
	for _, spec := range []codes.Spec{{N: 60000, K: 30000, D: 30000}, {N: 91, K: 1}} {
		d, err := describeClay(spec)
		require.NoError(t, err)
		_, err = newClay(d)
		assert.ErrorContains(t, err, "SIM_MAX_WORK")
	}
}

func BenchmarkClayEncode(b *testing.B) {
	c := conform.Build(b, clayFamily, codes.Spec{N: 14, K: 10})
	file := gf.NewBlock(c.Params().M, 4096)
	for i := range file.Data {
		file.Data[i] = byte(i)
	}
	b.SetBytes(int64(len(file.Data)))
	b.ReportAllocs()
	for b.Loop() {
		codes.Encode(c, file).Share(13)
	}
}

func BenchmarkClayBuildEncodeRepair(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		c := conform.Build(b, clayFamily, codes.Spec{N: 20, K: 16})
		s, err := codes.Repair(c, []int{0}, subsets.Range(1, 20))
		require.NoError(b, err)
		conform.NewWord(c).Rebuilds(b, s)
	}
}

func BenchmarkClayRetrieve(b *testing.B) {
	c := conform.Build(b, clayFamily, codes.Spec{N: 20, K: 16})
	shares := gf.NewBlock(c.Params().M, 64)
	b.ReportAllocs()
	for b.Loop() {
		r, err := codes.Retrieve(c, subsets.Range(4, 20), false)
		require.NoError(b, err)
		kit.Apply(r.Decode, shares)
	}
}

func BenchmarkClayDecodeScheme(b *testing.B) {
	c := conform.Build(b, clayFamily, codes.Spec{N: 20, K: 16})
	b.ReportAllocs()
	for b.Loop() {
		_, err := codes.Decode(c, []int{0, 5}, subsets.Complement(20, 0, 5))
		require.NoError(b, err)
	}
}
