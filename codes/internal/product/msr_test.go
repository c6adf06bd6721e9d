package product

import (
	"testing"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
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
func TestMBRConforms(t *testing.T) {
	for _, field := range []int{0, 65536, 11} {
		for _, p := range [][3]int{{2, 1, 1}, {5, 1, 3}, {6, 4, 4}, {7, 5, 6}, {11, 4, 8}} {
			conform.Family(t, mbrFamily, codes.Spec{N: p[0], K: p[1], D: p[2], Field: field})
		}
	}
}
