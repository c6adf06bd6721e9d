package transfer

import (
	"math/big"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/input"
)

// mds is a systematic MDS code. A repetition code or a single parity check exists
// over every field. Any other has the Cauchy parities 1/(x_i − x_j), and needs a
// distinct element for each position.
type mds struct {
	f         *gf.Field
	dimension int
	// parities holds the 1 × dimension generator of each position past the message.
	parities []*gf.Matrix
}

// mdsField fills in or checks the field for an MDS code of these sizes.
func mdsField(s *codes.Spec, length, dimension *big.Int) error {
	one := big.NewInt(1)
	if dimension.Cmp(one) == 0 || new(big.Int).Sub(length, dimension).Cmp(one) <= 0 {
		return kit.Field(s, 2)
	}
	if length.Cmp(big.NewInt(kit.MaxOrder)) > 0 {
		return input.Keyf("n", "%s with n = %d and d = %d needs an MDS code of length %d, and the largest field has %d elements",
			s.Family, s.N, s.D, length, kit.MaxOrder)
	}
	return kit.Field(s, int(length.Int64()))
}

func newMDS(f *gf.Field, length, dimension int) *mds {
	c := &mds{f, dimension, f.NewMatrices(length-dimension, 1, dimension)}
	for i, parity := range c.parities {
		for j := range dimension {
			x := gf.Elem(1)
			if dimension > 1 && len(c.parities) > 1 {
				x = f.Inv(f.Sub(gf.Elem(dimension+i), gf.Elem(j)))
			}
			parity.Set(0, j, x)
		}
	}
	return c
}

// writeRow puts the generator of a position at the start of a row of zeros.
func (c *mds) writeRow(row []gf.Elem, position int) {
	if position < c.dimension {
		row[position] = 1
	} else {
		copy(row, c.parities[position-c.dimension].Row(0))
	}
}

// generator returns the generator of some positions.
func (c *mds) generator(positions ...int) *gf.Matrix {
	g := c.f.NewMatrix(len(positions), c.dimension)
	for i, position := range positions {
		c.writeRow(g.Row(i), position)
	}
	return g
}

// encode sets dst to one symbol of the codeword of a message.
func (c *mds) encode(dst gf.Block, position int, message gf.Block) {
	if position < c.dimension {
		copy(dst.Data, message.Row(position))
	} else {
		c.parities[position-c.dimension].Apply(dst, message)
	}
}

// A source is a position of a codeword, and the row of a block that holds it.
type source struct{ position, row int }

// decoder returns the function that gives the message from as many distinct
// positions as it has symbols. It solves only for those that are missing.
func (c *mds) decoder(given []source) func(message, src gf.Block) {
	var plain, coded, codedRows []int
	for _, s := range given {
		if s.position < c.dimension {
			plain = append(plain, s.position)
		} else {
			coded, codedRows = append(coded, s.position), append(codedRows, s.row)
		}
	}
	// With the missing symbols taken as zero, the parities fall short by A·missing.
	missing, checks := subsets.Complement(c.dimension, plain...), c.generator(coded...)
	solve, _ := checks.PickCols(missing).Inverse()
	for i := range checks.Rows() {
		for j, x := range checks.Row(i) {
			checks.Set(i, j, c.f.Neg(x))
		}
	}
	return func(message, src gf.Block) {
		clear(message.Data)
		for _, s := range given {
			if s.position < c.dimension {
				copy(message.Row(s.position), src.Row(s.row))
			}
		}
		if len(missing) == 0 {
			return
		}
		short := gf.NewBlock(len(missing), src.Width)
		for i, row := range codedRows {
			copy(short.Row(i), src.Row(row))
		}
		checks.AddTo(short, message)
		found := kit.Apply(solve, short)
		for i, position := range missing {
			copy(message.Row(position), found.Row(i))
		}
	}
}
