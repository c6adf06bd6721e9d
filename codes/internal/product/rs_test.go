package product

import (
	"testing"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/internal/conform"
)

func TestRSConforms(t *testing.T) {
	conform.Family(t, rsFamily,
		codes.Spec{N: 2, K: 1, Field: 2}, codes.Spec{N: 14, K: 10}, codes.Spec{N: 16, K: 8, Field: 16},
		codes.Spec{N: 7, K: 3, Field: 7}, codes.Spec{N: 300, K: 4})
}
