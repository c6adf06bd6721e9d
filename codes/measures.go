package codes

import (
	"math"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/seeded"
)

func cutSet(p Params) *CutSet {
	if !p.Regenerating {
		return nil
	}
	bound := 0
	for i := range p.K {
		bound += min(p.L, (p.D-i)*p.Beta)
	}
	return &CutSet{bound, bound - p.M}
}

// updateCost encodes unit vectors and counts the stored symbols that are not zero.
func updateCost(c Code, seed uint64) Update {
	const entries, leastSample = 1 << 22, 16
	p := c.Params()
	count := min(p.M, max(entries/max(p.N*p.L, p.M), leastSample))
	symbols := subsets.Draw(seeded.New(seed, "symbols to update"), subsets.Range(0, p.M), count)
	changes, costs := c.Field().Dense(dependence{c, symbols}), make([]int, count)
	for i := range changes.Rows() {
		for j, x := range changes.Row(i) {
			if x != 0 {
				costs[j]++
			}
		}
	}
	u, sum := Update{Min: math.MaxInt, Checked: count, Exhaustive: count == p.M}, 0
	for _, cost := range costs {
		u.Min, u.Max, sum = min(u.Min, cost), max(u.Max, cost), sum+cost
	}
	u.Mean = float64(sum) / float64(count)
	return u
}

// dependence maps some symbols of the file, with the others zero, to all the
// shares.
type dependence struct {
	code    Code
	symbols []int
}

func (m dependence) Rows() int { return m.code.Params().N * m.code.Params().L }
func (m dependence) Cols() int { return len(m.symbols) }

func (m dependence) Apply(dst, src gf.Block) {
	p := m.code.Params()
	file := gf.NewBlock(p.M, src.Width)
	for i, symbol := range m.symbols {
		copy(file.Row(symbol), src.Row(i))
	}
	share := encoder(m.code, file)
	for i := range p.N {
		copy(dst.Slice(i*p.L, (i+1)*p.L).Data, share(i).Data)
	}
}
