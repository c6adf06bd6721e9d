package interior

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/spectest"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// edgeRanks returns the rank of the partial sum of the helpers behind an edge, and
// the floor: what the lost share adds to the rank of the other helpers' messages.
func edgeRanks(c codes.Code, s *codes.Scheme, behind []int) (partial, floor int) {
	message := func(h int) *gf.Matrix { return s.Help[h].Mul(c.Generator(s.Helpers[h])) }
	sum, outside := c.Field().NewMatrix(c.Params().L, c.Params().M), c.Field().NewMatrix(0, c.Params().M)
	for _, h := range behind {
		sum = sum.Add(s.Combine[h].Mul(message(h)))
	}
	for _, h := range subsets.Complement(len(s.Helpers), behind...) {
		outside = gf.Stack(outside, message(h))
	}
	return sum.Rank(), gf.Stack(outside, c.Generator(s.Lost[0])).Rank() - outside.Rank()
}

// solved hides a code's own combine matrices.
type solved struct{ codes.Code }

func TestPartialSumsMeetTheFloorOnThePapersTrees(t *testing.T) {
	// The helpers behind each edge of Patra and Barg's Figure 2, and of a path.
	figure2 := [][]int{{0, 2, 3}, {1, 4, 5}, {2}, {3}, {4}, {5}}
	var path [][]int
	for h := range 6 {
		path = append(path, subsets.Range(h, 6))
	}
	for _, test := range []struct {
		spec  codes.Spec
		edges [][]int
		want  int
	}{
		{codes.Spec{Family: "moulin", K: 5, S: 4}, figure2, 94},
		{codes.Spec{Family: "cascade", K: 5, Mu: 3}, figure2, 94},
		{codes.Spec{Family: "determinant", K: 6, M: 3}, figure2, 78},
		{codes.Spec{Family: "determinant", K: 6, M: 3}, path, 105},
		{codes.Spec{Family: "moulin", K: 4, S: 3}, path, 83},
	} {
		for _, field := range []int{256, 7, 65521} {
			test.spec.N, test.spec.Field = 7, field
			own := build(t, test.spec)
			for _, c := range []codes.Code{own, solved{own}} {
				scheme, err := codes.Repair(c, []int{0}, subsets.Range(1, 7))
				require.NoError(t, err)
				var got [2]int
				for _, behind := range test.edges {
					partial, floor := edgeRanks(c, scheme, behind)
					got[0], got[1] = got[0]+partial, got[1]+floor
				}
				require.Equal(t, [2]int{test.want, test.want}, got, test.spec.String())
			}
		}
	}
}

func TestPartialSumsMeetTheFloorOnEveryEdge(t *testing.T) {
	for k := 1; k <= 5; k++ {
		for mu := 1; mu <= k; mu++ {
			for _, s := range ofMode(6, k, 5, mu, 0) {
				c, scheme := spectest.RoundTrip(t, s)
				for size := 1; size <= 5; size++ {
					for behind := range subsets.All(5, size) {
						partial, floor := edgeRanks(c, scheme, behind)
						require.Equal(t, floor, partial, "%s with helpers %v behind the edge", s, behind)
					}
				}
			}
		}
	}
}
