package ip_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/af"
	"github.com/regensim/regensim/codes"
	_ "github.com/regensim/regensim/codes/families"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/internal/testenv"
	"github.com/regensim/regensim/ip"
	"github.com/regensim/regensim/topology"
)

var specs = []codes.Spec{
	{Family: "rs", N: 7, K: 4},
	{Family: "pm-msr", N: 8, K: 3, D: 6},
	{Family: "pm-mbr", N: 7, K: 4, D: 6, Field: 11},
	{Family: "atrahasis", N: 7, K: 5, D: 6},
	{Family: "moulin", N: 7, K: 4, D: 5, S: 3, Field: 7},
	{Family: "cascade", N: 6, K: 3, D: 5, Mu: 2},
	{Family: "determinant", N: 7, K: 5, M: 3},
	{Family: "clay", N: 6, K: 4, D: 5},
	{Family: "hitchhiker", N: 9, K: 6},
	{Family: "rs-trace", N: 16, K: 8, Field: 16},
	{Family: "nmsr", N: 5, K: 3},
}

// randomTree hangs each helper on a random earlier node by one link. It also
// returns the helpers behind each helper's link.
func randomTree(t *rapid.T, helpers int) (*topology.Tree, [][]int) {
	tree := &topology.Tree{Nodes: []topology.Node{{Parent: -1, Helper: -1}}}
	behind := make([][]int, helpers)
	for h := range helpers {
		tree.Nodes = append(tree.Nodes, topology.Node{Vertex: h + 1, Parent: rapid.IntRange(0, h).Draw(t, "parent"), Helper: h, Route: []topology.Arc{0}})
		for node := h + 1; node > 0; node = tree.Nodes[node].Parent {
			behind[node-1] = append(behind[node-1], h)
		}
	}
	return tree, behind
}

// The ranks are worked out again here from the generators, as they are defined.
func TestRanksAndFloorFollowTheirDefinitions(t *testing.T) {
	var all []codes.Code
	for _, spec := range specs {
		c, err := codes.New(spec)
		require.NoError(t, err)
		all = append(all, c)
	}
	testenv.Check(t, func(t *rapid.T) {
		c := all[rapid.IntRange(0, len(all)-1).Draw(t, "code")]
		p := c.Params()
		shares := make([]int, p.N)
		for i := range shares {
			shares[i] = i
		}
		shares = rapid.Permutation(shares).Draw(t, "shares")
		s, err := codes.Repair(c, shares[:1], shares[1:])
		require.NoError(t, err)
		tree, behind := randomTree(t, len(s.Helpers))

		var wantRank, wantFloor int64
		for _, set := range behind {
			partial, outside := c.Field().NewMatrix(p.L, p.M), c.Field().NewMatrix(0, p.M)
			for h, share := range s.Helpers {
				if message := s.Help[h].Mul(c.Generator(share)); slices.Contains(set, h) {
					partial = partial.Add(s.Combine[h].Mul(message))
				} else {
					outside = gf.Stack(outside, message)
				}
			}
			wantRank += int64(partial.Rank())
			wantFloor += int64(gf.Stack(c.Generator(shares[0]), outside).Rank() - outside.Rank())
		}

		ranks, err := ip.NewRanks(c, s)
		require.NoError(t, err)
		moved := func(plan func(*engine.Plan)) int64 {
			p := engine.NewPlan(c.Field())
			plan(p)
			return p.Symbols()
		}
		byRank := moved(func(p *engine.Plan) { ranks.Plan(p, tree) })
		require.Equal(t, wantRank, byRank)
		require.Equal(t, wantFloor, ranks.Floor(tree))
		require.IsNonDecreasing(t, []int64{
			wantFloor, byRank,
			moved(func(p *engine.Plan) { ip.Plan(p, s, tree) }),
			moved(func(p *engine.Plan) { af.Plan(p, s, tree) }),
		})
	})
}
