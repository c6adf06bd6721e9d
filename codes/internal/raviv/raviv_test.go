package raviv

import (
	"fmt"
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

var fields = []int{2, 3, 4, 5, 256, 257}

func TestNMBRConforms(t *testing.T) {
	for _, q := range fields {
		for _, s := range []codes.Spec{{N: 2, K: 1}, {N: 4, K: 2}, {N: 5, K: 3, D: 3}, {N: 8, K: 3, D: 5}, {N: 9, K: 1, D: 2}, {N: 5, K: 2, B: 8}} {
			s.Field = q
			conform.Family(t, nmbrFamily, s)
		}
	}
}

func TestNMSRConforms(t *testing.T) {
	for _, q := range fields {
		for _, s := range []codes.Spec{{N: 2, K: 1}, {N: 3, K: 2}, {N: 6, K: 3}, {N: 7, K: 4}, {N: 5, K: 2, D: 4}, {N: 6, K: 3, D: 5}, {N: 4, K: 2, B: 10}} {
			s.Field = q
			conform.Family(t, nmsrFamily, s)
		}
	}
	conform.Family(t, nmsrFamily, codes.Spec{N: 4, K: 2, D: 3, B: 6, Field: 65536})
}

// These have as many shares as conditions A1 and B1 allow. The second and third need
// a point from a subfield.
func TestLongestCodesDecodeFromEverySubset(t *testing.T) {
	for _, s := range []codes.Spec{
		{Family: "nmbr", N: 8, K: 3, B: 9},
		{Family: "nmsr", N: 10, K: 3, B: 18},
		{Family: "nmsr", N: 9, K: 2, D: 3, B: 12},
		{Family: "nmsr", N: 6, K: 3, B: 6, Field: 5},
		{Family: "nmsr", N: 8, K: 3, B: 3, Field: 17},
	} {
		c, err := codes.New(s)
		require.NoError(t, err)
		w := conform.NewWord(c)
		for shares := range subsets.All(s.N, s.K) {
			r, err := codes.Retrieve(c, shares, false)
			require.NoError(t, err)
			w.Retrieves(t, r)
		}
		s.N++
		_, err = codes.Describe(s)
		require.ErrorContains(t, err, "the least b that serves")
	}
}

func TestExtensionIsAField(t *testing.T) {
	for _, size := range [][3]int{{2, 1, 2}, {2, 4, 16}, {2, 6, 64}, {2, 9, 512}, {3, 4, 81}, {4, 3, 64}, {7, 2, 49}} {
		f, err := gf.New(size[0])
		require.NoError(t, err)
		e := newExtension(f, size[1])
		for number := 1; number < size[2]; number++ {
			require.True(t, power(e.element(number), size[2]-1).Equal(f.Identity(e.m)), "element %d of GF(%d)", number, size[2])
		}
	}
}

// The paper prints sizes in decimal bytes, to two digits or more.
func TestTables2And4(t *testing.T) {
	for _, row := range []struct {
		spec    codes.Spec
		bits    string
		printed [4]float64 // l, β, M and the rate
	}{
		{codes.Spec{Family: "nmbr", N: 30, K: 20, D: 20, B: 10000 * 20}, "2000000000 100000000 20000100000", [4]float64{250e6, 12.5e6, 2.5e9, 0.33}},
		{codes.Spec{Family: "nmbr", N: 26, K: 22, D: 24, B: 16750 * 22}, "6733500000 280562500 80241059250", [4]float64{841.7e6, 35.07e6, 10.03e9, 0.4583}},
		{codes.Spec{Family: "nmbr", N: 260, K: 220, D: 240, B: 16749 * 220}, "67326960240 280529001 8023131270990", [4]float64{8.416e9, 35.06e6, 1.002e12, 0.4583}},
		{codes.Spec{Family: "nmbr", N: 2600, K: 2200, D: 2400, B: 16752 * 2200}, "673510809600 280629504 802600399867200", [4]float64{84.18e9, 35.07e6, 100.32e12, 0.4583}},
		{codes.Spec{Family: "nmsr", N: 20, K: 10, D: 18, B: 200 * 10}, "360000 40000 3241800", [4]float64{45e3, 5e3, 405.225e3, 0.45025}},
		{codes.Spec{Family: "nmsr", N: 100, K: 40, D: 78, B: 1200 * 40}, "56160000 1440000 2190286800", [4]float64{7.02e6, 0.18e6, 0.27e9, 0.39}},
		{codes.Spec{Family: "nmsr", N: 100, K: 40, D: 78, B: 6000 * 40}, "1404000000 36000000 54756234000", [4]float64{175.5e6, 4.5e6, 6.84e9, 0.39}},
		{codes.Spec{Family: "nmsr", N: 1000, K: 400, D: 798, B: 190 * 400}, "14403900 36100 5747231910", [4]float64{1800e3, 4.5e3, 0.718e9, 0.39}},
	} {
		d, err := codes.Describe(row.spec)
		require.NoError(t, err)
		require.Equal(t, 2, d.Spec.Field)
		require.Equal(t, row.bits, fmt.Sprint(d.L, d.Beta, d.M))
		l, _ := d.L.Float64()
		beta, _ := d.Beta.Float64()
		m, _ := d.M.Float64()
		require.InEpsilonSlice(t, row.printed[:], []float64{l / 8, beta / 8, m / 8, m / l / float64(d.Spec.N)}, 0.025, d.Spec.String())
	}
}

func TestNMBRSharesAreRedundant(t *testing.T) {
	c := conform.Build(t, nmbrFamily, codes.Spec{N: 7, K: 3, B: 9})
	require.Equal(t, c.Params().L-3, c.Generator(2).Rank())
	require.False(t, c.Params().Regenerating)
}

// The symmetric blocks make the d messages dependent, so one of them may add less
// than β to the others. That is why the bounds for regenerating codes do not apply.
func TestNMSRMessagesAreDependent(t *testing.T) {
	const m = 5
	c := conform.Build(t, nmsrFamily, codes.Spec{N: 5, K: 3, B: 3 * m})
	scheme, err := codes.Repair(c, []int{0}, subsets.Range(1, 5))
	require.NoError(t, err)
	messages, err := scheme.Messages(c)
	require.NoError(t, err)
	require.Equal(t, 3*m*m+m, messages.Rank())
	require.False(t, c.Params().Regenerating)
}

func TestDefaults(t *testing.T) {
	spectest.Defaults(t, map[string]codes.Spec{
		"nmbr:n=8,k=3,d=7,b=9":           {Family: "nmbr", N: 8, K: 3},
		"nmbr:n=9,k=3,d=8,b=12":          {Family: "nmbr", N: 9, K: 3},
		"nmbr:n=9,k=3,d=8,b=3,field=256": {Family: "nmbr", N: 9, K: 3, Field: 256},
		"nmsr:n=20,k=10,d=18,b=90":       {Family: "nmsr", N: 20, K: 10},
		"nmsr:n=6,k=3,d=4,b=15":          {Family: "nmsr", Hosts: 6, D: 4},
		"nmsr:n=6,k=3,d=5,b=21":          {Family: "nmsr", N: 6, D: 5},
	})
}

func TestRefusals(t *testing.T) {
	spectest.Refusals(t, map[string]codes.Spec{
		"needs a multiple of k = 3; the least that serves is 9": {Family: "nmbr", N: 7, K: 3, B: 10},
		"needs q^(b/k) >= n = 7; the least b that serves is 9":  {Family: "nmbr", N: 7, K: 3, B: 6},
		"n+d-2k+2 = 7, where g":                                 {Family: "nmsr", N: 7, K: 3, B: 15},
		"nmsr needs d >= 2k-2 = 4":                              {Family: "nmsr", N: 7, K: 3, D: 3},
		"so k <= 4 for n = 7":                                   {Family: "nmsr", N: 7, K: 5},
		"b=2000 is too large":                                   {Family: "nmsr", N: 20, K: 10, B: 2000},
		"b=9007199254740992 is too large":                       {Family: "nmbr", N: 1 << 53, K: 2, B: 1 << 53},
		"symbols in a share (l) is past":                        {Family: "nmsr", N: 1 << 53, K: 1 << 51, D: 1<<53 - 1},
		"d=7999,b=1,field=65536 is too large":                   {Family: "nmsr", N: 8001, K: 1, D: 7999, B: 1, Field: 65536},
	})
}

var midSized = []codes.Spec{
	{Family: "nmbr", N: 30, K: 20, D: 20},
	{Family: "nmsr", N: 20, K: 10},
	{Family: "nmsr", N: 12, K: 4, D: 8},
}

func TestMidSizedCodesMoveBytes(t *testing.T) { spectest.RoundTrips(t, midSized...) }

func BenchmarkBuildRepairRetrieve(b *testing.B) {
	spectest.Benchmark(b, midSized...)
}
