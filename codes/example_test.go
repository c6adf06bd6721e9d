package codes_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
)

// In this code every two shares hold one symbol of the file in common.
func init() {
	codes.Register(codes.Family{
		Name:        "pairs",
		Summary:     "one symbol for each pair of shares",
		Constraints: "2 <= n <= 1000; k = d = n-1",
		Takes:       []string{"n"},
		Describe:    describePairs,
		New:         newPairs,
	})
}

func describePairs(s codes.Spec) (codes.Description, error) {
	if s.N == 0 {
		s.N = s.Hosts
	}
	if s.N < 2 || s.N > 1000 {
		return codes.Description{}, fmt.Errorf("n is %d, but pairs needs 2 <= n <= 1000", s.N)
	}
	if s.Field == 0 {
		s.Field = 256
	}
	s.K, s.D = s.N-1, s.N-1
	n := int64(s.N)
	return codes.Description{
		Spec: s, L: big.NewInt(n - 1), Beta: big.NewInt(1), M: big.NewInt(n * (n - 1) / 2),
		Regenerating: true,
	}, nil
}

type pairs struct {
	params codes.Params
	field  *gf.Field
}

func newPairs(d codes.Description) (codes.Code, error) {
	field, err := gf.New(d.Spec.Field)
	return pairs{d.Params(), field}, err
}

func (c pairs) Params() codes.Params { return c.params }
func (c pairs) Field() *gf.Field     { return c.field }

// slot says where a share keeps the symbol that it has in common with another.
func slot(share, other int) int {
	if other > share {
		return other - 1
	}
	return other
}

func (c pairs) Generator(share int) *gf.Matrix {
	g := c.field.NewMatrix(c.params.L, c.params.M)
	for other := range c.params.N {
		if lo, hi := min(share, other), max(share, other); lo != hi {
			g.Set(slot(share, other), hi*(hi-1)/2+lo, 1)
		}
	}
	return g
}

func (c pairs) Help(lost int, candidates []int) ([]int, []*gf.Matrix, error) {
	d := c.params.D
	if len(candidates) < d {
		return nil, nil, &codes.TooFewError{Need: d, Have: len(candidates)}
	}
	helpers, messages := slices.Clone(candidates[:d]), c.field.NewMatrices(d, 1, c.params.L)
	for i, helper := range helpers {
		messages[i].Set(0, slot(helper, lost), 1)
	}
	return helpers, messages, nil
}

func ExampleRegister() {
	code, err := codes.New(codes.Spec{Family: "pairs", N: 5})
	if err != nil {
		log.Fatal(err)
	}
	v, err := codes.Verify(context.Background(), code, codes.VerifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("retrieval:", v.Retrieval)
	fmt.Println("repair:", v.Repair)
	fmt.Println("below the cut-set bound by", v.CutSet.Gap)
	// Output:
	// retrieval: all 5 checked: 5 exact
	// repair: all 5 checked: 5 exact
	// below the cut-set bound by 0
}
