package array

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
)

func TestWTBConforms(t *testing.T) {
	for _, variant := range []string{wtbLong, wtbAccess} {
		conform.Family(t, wtbFamily,
			codes.Spec{R: 2, M: 1, Variant: variant, Field: 4}, codes.Spec{R: 2, M: 2, Variant: variant, Field: 5},
			codes.Spec{R: 2, M: 3, Variant: variant}, codes.Spec{R: 3, M: 2, Variant: variant, Field: 257},
			codes.Spec{N: 14, K: 10, Variant: variant}, codes.Spec{R: 3, M: 2, K: 1, Variant: variant})
	}
	conform.Family(t, wtbFamily,
		codes.Spec{M: 1, Variant: wtbUpdate, Field: 3}, codes.Spec{M: 3, Variant: wtbUpdate}, codes.Spec{N: 7, K: 5, Variant: wtbUpdate})
}

func TestWTBIsMDS(t *testing.T) {
	for _, s := range []codes.Spec{
		{R: 2, M: 2, Field: 5}, {R: 2, M: 3, Field: 7, Variant: wtbAccess}, {M: 3, Field: 7, Variant: wtbUpdate},
		{R: 3, M: 2, Field: 29}, {R: 3, M: 2, Field: 32, Variant: wtbAccess}, {R: 4, M: 1, Field: 23}, {R: 5, M: 1, Field: 37},
		{R: 4, M: 2, K: 6, Field: 64},
	} {
		requireMDS(t, conform.Build(t, wtbFamily, s))
	}
}

func TestWTBBuildsForManyParities(t *testing.T) {
	for r := 2; r <= 8; r++ {
		c := conform.Build(t, wtbFamily, codes.Spec{R: r, M: 2})
		w, n := conform.NewWord(c), c.Params().N
		s, err := codes.Repair(c, []int{1}, subsets.Complement(n, 1))
		require.NoError(t, err)
		w.Rebuilds(t, s)
		retrieval, err := codes.Retrieve(c, subsets.Range(r, n), false)
		require.NoError(t, err)
		w.Retrieves(t, retrieval)
	}
}

// Equation (25) and Theorem 11 of the paper.
func TestWTBAccessRatio(t *testing.T) {
	for _, test := range []struct {
		spec codes.Spec
		want string
	}{
		{codes.Spec{R: 2, M: 2}, "2/3"}, {codes.Spec{R: 2, M: 2, Variant: wtbAccess}, "13/21"},
		{codes.Spec{R: 3, M: 2}, "1/2"}, {codes.Spec{R: 3, M: 2, Variant: wtbAccess}, "9/20"},
	} {
		c := conform.Build(t, wtbFamily, test.spec)
		p, total := c.Params(), 0
		for lost := range p.K {
			s, err := codes.Repair(c, []int{lost}, subsets.Complement(p.N, lost))
			require.NoError(t, err)
			_, read := sent(s)
			total += read
		}
		assert.Equal(t, test.want, big.NewRat(int64(total), int64(p.K*p.D*p.L)).String(), "%+v", test.spec)
	}
}

func TestWTBUpdateChangesThreeSymbols(t *testing.T) {
	c := conform.Build(t, wtbFamily, codes.Spec{R: 2, M: 2, Variant: wtbUpdate})
	p := c.Params()
	require.Equal(t, codes.Params{N: 6, K: 4, D: 5, L: 4, Beta: 2, M: 16, Regenerating: true}, p)
	for symbol := range p.M {
		file := gf.NewBlock(p.M, c.Field().Width(1))
		c.Field().Pack(file.Row(symbol), []byte{7})
		w, changed := codes.Encode(c, file), 0
		for i := range p.N * p.L {
			if string(w.Share(i/p.L).Row(i%p.L)) != "\x00\x00" {
				changed++
			}
		}
		assert.Equal(t, 3, changed, "symbol %d", symbol)
	}
}

// Figures 3 and 6 of the paper: the eigenvectors of each A, by eigenvalue.
func TestWTBHasThePapersEigenvectors(t *testing.T) {
	c := conform.Build(t, wtbFamily, codes.Spec{R: 2, M: 2, Field: 5})
	f := c.Field()
	spaces := [2][3][]gf.Elem{{{1, 0, 0, 0}, {0, 0, 1, 0}, {1, 0, 1, 0}}, {{1, 0, 0, 0}, {0, 1, 0, 0}, {1, 1, 0, 0}}}
	for share := range 6 {
		i, u, columns := share%2, share/2, subsets.Range(4*share, 4*share+4)
		assert.True(t, c.Generator(6).PickCols(columns).Equal(f.Identity(4)))
		for j := 1; j <= 2; j++ {
			v, want := spaces[i][(u+j)%3], make([]gf.Elem, 4)
			f.AddScaled(want, v, gf.Elem(2*i+j))
			assert.Equal(t, want, matrixOf(f, v).Mul(c.Generator(7).PickCols(columns)).Row(0))
		}
	}
}

func TestWTBDecodesAParity(t *testing.T) {
	c := conform.Build(t, wtbFamily, codes.Spec{R: 2, M: 2})
	s, err := codes.Repair(c, []int{7}, []int{6, 5, 4, 3, 2, 1, 0})
	require.NoError(t, err)
	assert.True(t, s.Decoded)
	assert.Equal(t, []int{6, 5, 4, 3, 2, 1}, s.Helpers)
}

func TestWTBFillsInSizes(t *testing.T) {
	for given, want := range map[codes.Spec][5]int{
		{R: 3, M: 2}: {11, 8, 3, 2, 256}, {N: 14, K: 10}: {14, 10, 4, 2, 256}, {R: 2, Hosts: 9}: {9, 7, 2, 3, 256},
		{K: 4, Hosts: 6}: {6, 4, 2, 2, 256}, {R: 2, M: 2, Hosts: 50}: {8, 6, 2, 2, 256}, {R: 7, M: 1}: {15, 8, 7, 1, 65536},
		{M: 2, Variant: "Update"}: {6, 4, 2, 2, 257}, {M: 130, Variant: wtbUpdate}: {262, 260, 2, 130, 263},
	} {
		d, err := describeWTB(given)
		require.NoError(t, err)
		assert.Equal(t, want, [5]int{d.Spec.N, d.Spec.K, d.Spec.R, d.Spec.M, d.Spec.Field}, "%+v", given)
	}
}

func TestWTBNamesTheRule(t *testing.T) {
	for spec, want := range map[codes.Spec]string{
		{M: 2}: "needs r", {R: 2}: "needs m", {R: 1, M: 2}: "at least 2 parities", {R: 2, M: 1, K: 4}: "k <= (r+1)m = 3",
		{R: 2, K: 3, N: 6}: "n = k+r = 5", {R: 3, N: 3}: "n > r = 3", {R: 3, M: 2, Variant: wtbUpdate}: "needs r = 2",
		{M: 2, Variant: wtbUpdate, Field: 256}: "odd prime", {R: 2, M: 2, Field: 4}: "the least that does is 5",
		{R: 2, M: 2, Variant: "acess"}: `did you mean "access"`, {R: 1 << 30, M: 1 << 30}: "more than r*m elements",
	} {
		_, err := describeWTB(spec)
		assert.ErrorContains(t, err, want, "%+v", spec)
	}
	d, err := describeWTB(codes.Spec{R: 40, M: 1})
	require.NoError(t, err)
	_, err = newWTB(d)
	assert.ErrorContains(t, err, "SIM_MAX_WORK")
}

// Equation (8) of the paper: parity s has the s-th power of each share's matrix.
func TestWTBHasThePapersPowers(t *testing.T) {
	for _, s := range []codes.Spec{{R: 3, M: 1}, {R: 3, M: 2}, {R: 3, M: 2, Field: 257}, {R: 4, M: 1}, {R: 4, M: 2, K: 6}, {R: 5, M: 1}} {
		c := conform.Build(t, wtbFamily, s)
		p := c.Params()
		for j := range p.K {
			columns, want := subsets.Range(j*p.L, (j+1)*p.L), c.Field().Identity(p.L)
			for parity := p.K; parity < p.N; parity++ {
				require.True(t, c.Generator(parity).PickCols(columns).Equal(want), "%v: share %d in parity %d", s, j, parity)
				want = want.Mul(c.Generator(p.K + 1).PickCols(columns))
			}
		}
		requireMDS(t, c)
	}
}

// The sizes are those that the page on codes gives.
func TestWTBHasPowersByDefaultWhereTheyCanBeChecked(t *testing.T) {
	for r, most := range map[int]int{3: 24, 4: 10, 5: 9, 6: 7, 7: 8, 8: 8} {
		for k := 1; k <= most+1; k++ {
			d, err := describeWTB(codes.Spec{R: r, K: k})
			require.NoError(t, err)
			require.Equal(t, k <= most, hasPowers(d.Spec, d.Spec.Field), "r = %d, k = %d", r, k)
		}
	}
}

func TestWTBRefusesAFieldInWhichItsSearchWouldStall(t *testing.T) {
	_, err := describeWTB(codes.Spec{R: 12, M: 1, Field: 167})
	require.ErrorContains(t, err, "does not serve")
	_, err = describeWTB(codes.Spec{N: 6, K: 4, Field: 4})
	require.ErrorContains(t, err, "custom:file=wtb-figure-1")
}
