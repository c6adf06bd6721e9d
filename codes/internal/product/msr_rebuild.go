package product

import (
	"slices"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// frame is k shares of an msr code, in terms of which any other share f can be
// written. With Z_ij the value of share i, as a polynomial, at x_j, the value of f
// at x_j is interpolated from the shares other than j:
//
//	Σ_{i≠j} L_i(x_f) · (x_i − x_j)/(x_f − x_j) · ((ξ_f − ξ_j)·Z_ij − (ξ_f − ξ_i)·Z_ji) / (ξ_i − ξ_j).
//
// Its first l values give its coefficients.
type frame struct {
	*msr
	// Only the first stored of the shares are not zero.
	shares []int
	stored int
	// phi has a row φ for each share, and inverse maps l values to coefficients.
	phi, inverse *gf.Matrix
}

func (c *msr) frame(stored, zeros []int) frame {
	shares := slices.Concat(stored, zeros)
	x := subsets.Pick(c.points, shares)
	return frame{c, shares, len(stored), c.F.Vandermonde(x, c.P.L), kit.Interpolation(c.F, x[:c.P.L])}
}

// coefficients returns those of Z_ij in value j of a share (across, l × stored) and
// in value i (along, stored × k).
func (fr frame) coefficients(share int) (across, along *gf.Matrix) {
	f, l := fr.F, fr.P.L
	x, xi := subsets.Pick(fr.points, fr.shares), subsets.Pick(fr.xi, fr.shares)
	lagrange, toShare := kit.Lagrange(f, x, fr.points[share:share+1]).Row(0), make([]gf.Elem, len(x))
	for j := range x {
		toShare[j] = f.Inv(f.Sub(fr.points[share], x[j]))
	}
	across, along = f.NewMatrix(l, fr.stored), f.NewMatrix(fr.stored, len(x))
	for i := range fr.stored {
		for j := range x {
			if j == i {
				continue
			}
			common := f.Div(f.Mul(f.Sub(x[i], x[j]), f.Sub(fr.xi[share], xi[j])), f.Sub(xi[i], xi[j]))
			along.Set(i, j, f.Neg(f.Mul(common, f.Mul(lagrange[j], toShare[i]))))
			if j < l {
				across.Set(j, i, f.Mul(common, f.Mul(lagrange[i], toShare[j])))
			}
		}
	}
	return across, along
}

// rebuild returns each stored share's part of the lost ones.
func (fr frame) rebuild(lost []int) []*gf.Matrix {
	f, l := fr.F, fr.P.L
	parts := f.NewMatrices(fr.stored, len(lost)*l, l)
	for t, share := range lost {
		across, along := fr.coefficients(share)
		own := along.Mul(fr.phi)
		for i, part := range parts {
			values := f.NewMatrix(l, l)
			for j := range l {
				if f.AddScaled(values.Row(j), fr.phi.Row(j), across.At(j, i)); j == i {
					copy(values.Row(j), own.Row(i))
				}
			}
			product := fr.inverse.Mul(values)
			for j := range l {
				copy(part.Row(t*l+j), product.Row(j))
			}
		}
	}
	return parts
}

// extend returns the function that makes any share from the stored ones, stacked.
func (fr frame) extend(stored gf.Block) func(share int) gf.Block {
	held := table{stored, fr.P.L}
	var z, transposed table
	return func(share int) gf.Block {
		if i := slices.Index(fr.shares, share); i >= 0 {
			return held.rows(i, i+1).Block
		}
		if z.cols == 0 {
			z = held.right(fr.phi)
			transposed = z.transpose()
		}
		across, along := fr.coefficients(share)
		values := gf.NewBlock(fr.P.L, stored.Width)
		for j, row := range kit.Rows(across) {
			row.Apply(values.Slice(j, j+1), transposed.rows(j, j+1).Block)
		}
		for i, row := range kit.Rows(along) {
			row.AddTo(values.Slice(i, i+1), z.rows(i, i+1).Block)
		}
		return kit.Apply(fr.inverse, values)
	}
}

func (c *msr) Rebuild(lost, shares []int) []*gf.Matrix { return c.frame(shares, nil).rebuild(lost) }

// shortMSR is the code for d > 2k−2. It is systematic: its file is its first k
// shares. It never forms the message matrix of the long code, which can be far
// larger than the file.
type shortMSR struct {
	*kit.Short
	long       *msr
	zeros      []int
	data       frame
	generators kit.Cache[int]
}

func newShortMSR(long *msr, count int) *shortMSR {
	c := &shortMSR{Short: kit.NewShort(long, count), long: long, zeros: subsets.Range(long.P.N-count, long.P.N)}
	c.data = long.frame(subsets.Range(0, c.P.K), c.zeros)
	return c
}

func (c *shortMSR) Generator(share int) *gf.Matrix {
	return c.generators.Get(share, func(share int) *gf.Matrix {
		if share >= c.P.K {
			return gf.Beside(c.data.rebuild([]int{share})...)
		}
		g := c.F.NewMatrix(c.P.L, c.P.M)
		for i := range c.P.L {
			g.Set(i, share*c.P.L+i, 1)
		}
		return g
	})
}

func (c *shortMSR) Encode(file gf.Block) func(int) gf.Block { return c.data.extend(file) }

func (c *shortMSR) Rebuild(lost, shares []int) []*gf.Matrix {
	return c.long.frame(shares, c.zeros).rebuild(lost)
}

func (c *shortMSR) Decoder(shares []int) gf.Map {
	fr := c.long.frame(shares, c.zeros)
	return kit.Func{Out: c.P.M, In: c.P.M, Do: func(dst, src gf.Block) {
		share := fr.extend(src)
		for i := range c.P.K {
			copy(dst.Slice(i*c.P.L, (i+1)*c.P.L).Data, share(i).Data)
		}
	}}
}
