package families

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/seeded"
)

// BenchmarkRepair finds schemes, with other helpers each time.
func BenchmarkRepair(b *testing.B) {
	for _, s := range []codes.Spec{{Family: "rs", N: 14, K: 10}, {Family: "pm-msr", N: 255, K: 17, D: 32}} {
		b.Run(s.String(), func(b *testing.B) {
			c, err := codes.New(s)
			require.NoError(b, err)
			r, orders := seeded.New(1, "benchmark"), make([][]int, 1024)
			for i := range orders {
				orders[i] = r.Perm(s.N)
			}
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				order := orders[i%len(orders)]
				if _, err := codes.Repair(c, order[:1], order[1:]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkLarge builds a code, encodes a file and repairs one share.
func BenchmarkLarge(b *testing.B) {
	for _, s := range []codes.Spec{
		{Family: "pm-msr", N: 1000, K: 100, D: 198},
		{Family: "pm-msr", N: 1000, K: 80, D: 198},
		{Family: "pm-msr", N: 1000, K: 5, D: 400},
		{Family: "atrahasis", N: 14, K: 10, D: 12},
	} {
		b.Run(s.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				c, err := codes.New(s)
				require.NoError(b, err)
				scheme, err := codes.Repair(c, []int{0}, subsets.Range(1, s.N))
				require.NoError(b, err)
				conform.NewWord(c).Rebuilds(b, scheme)
			}
		})
	}
}
