package kit

import (
	"errors"
	"slices"
	"sync"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/subsets"
)

// Shorten turns an (n+count, k+count, d+count) code into an (n, k, d) one, by
// admitting only the files whose last count shares are zero. Those shares are not
// stored, and help in every repair with messages of zeros (Duursma and Wang,
// "Multilinear algebra for minimum storage regenerating codes", Lemma 6).
//
// It solves a dense system of count·l rows and M columns. A code with a
// structured encoder and decoder uses ShortenMDS instead.
func Shorten(long codes.Code, count int) codes.Code {
	if count == 0 {
		return long
	}
	c := &denseShort{short: newShort(long, count)}
	var constraints []*gf.Matrix
	for _, share := range c.zeros {
		constraints = append(constraints, long.Generator(share))
	}
	c.admitted = gf.Stack(constraints...).NullSpace().Transpose()
	c.P.M = c.admitted.Cols()
	return c
}

// short is the repair of a shortened code.
type short struct {
	Base
	long       codes.Code
	zeros      []int
	generators Cache[int]
}

func newShort(long codes.Code, count int) *short {
	p := long.Params()
	p.N, p.K, p.D, p.M = p.N-count, p.K-count, p.D-count, p.M-count*p.L
	return &short{Base: Base{p, long.Field()}, long: long, zeros: subsets.Range(p.N, p.N+count)}
}

// Help offers the long code the zero shares first, and leaves them out of its
// answer.
func (c *short) Help(lost int, candidates []int) ([]int, []*gf.Matrix, error) {
	return c.stored(c.long.Help(lost, slices.Concat(c.zeros, candidates)))
}

func (c *short) JointHelp(lost, candidates []int) ([]int, []*gf.Matrix, error) {
	joint, ok := c.long.(codes.JointHelper)
	if !ok {
		return nil, nil, codes.ErrNoScheme
	}
	return c.stored(joint.JointHelp(lost, slices.Concat(c.zeros, candidates)))
}

func (c *short) stored(helpers []int, messages []*gf.Matrix, err error) ([]int, []*gf.Matrix, error) {
	if few, ok := errors.AsType[*codes.TooFewError](err); ok {
		err = &codes.TooFewError{Need: few.Need - len(c.zeros), Have: few.Have - len(c.zeros), Required: few.Required}
	}
	for len(helpers) > 0 && helpers[0] >= c.P.N {
		helpers, messages = helpers[1:], messages[1:]
	}
	return helpers, messages, err
}

func (c *short) Combine(lost, helpers []int) []*gf.Matrix {
	if combiner, ok := c.long.(codes.Combiner); ok {
		return c.withoutZeros(combiner.Combine(lost, slices.Concat(c.zeros, helpers)))
	}
	return nil
}

func (c *short) withoutZeros(ms []*gf.Matrix) []*gf.Matrix {
	if ms == nil {
		return nil
	}
	return ms[len(c.zeros):]
}

type denseShort struct {
	*short
	// admitted maps a file of this code to one of the long code.
	admitted *gf.Matrix
}

func (c *denseShort) Generator(share int) *gf.Matrix {
	return c.generators.Get(share, func(share int) *gf.Matrix { return c.long.Generator(share).Mul(c.admitted) })
}

// MDS is a code with M = k·l that encodes and decodes by its structure.
type MDS interface {
	codes.Code
	codes.Encoder
	codes.Decoder
}

// ShortenMDS is Shorten without dense matrices. The result is systematic: its
// file is its first k shares.
func ShortenMDS(long MDS, count int) codes.Code {
	if count == 0 {
		return long
	}
	c := &systematicShort{short: newShort(long, count), mds: long}
	c.lift = sync.OnceValue(func() gf.Map { return c.longFile(subsets.Range(0, c.P.K)) })
	return c
}

type systematicShort struct {
	*short
	mds MDS
	// lift maps a file of this code to one of the long code.
	lift func() gf.Map
}

// longFile returns the map from k shares to the file of the long code.
func (c *systematicShort) longFile(shares []int) gf.Map {
	decoder := c.mds.Decoder(slices.Concat(shares, c.zeros))
	return Func{decoder.Rows(), c.P.M, func(dst, src gf.Block) {
		padded := gf.NewBlock(decoder.Cols(), src.Width)
		copy(padded.Data, src.Data)
		decoder.Apply(dst, padded)
	}}
}

func (c *systematicShort) Generator(share int) *gf.Matrix {
	return c.generators.Get(share, func(share int) *gf.Matrix {
		if share >= c.P.K {
			if parts := c.Rebuild([]int{share}, subsets.Range(0, c.P.K)); parts != nil {
				return gf.Beside(parts...)
			}
		}
		return GeneratorOf(c, share)
	})
}

func (c *systematicShort) Encode(file gf.Block) func(int) gf.Block {
	var parity func(int) gf.Block
	return func(i int) gf.Block {
		if i < c.P.K {
			return file.Slice(i*c.P.L, (i+1)*c.P.L)
		}
		if parity == nil {
			parity = c.mds.Encode(Apply(c.lift(), file))
		}
		return parity(i)
	}
}

func (c *systematicShort) Decoder(shares []int) gf.Map {
	lift := c.longFile(shares)
	return Func{c.P.M, c.P.M, func(dst, src gf.Block) {
		share := c.mds.Encode(Apply(lift, src))
		for i := range c.P.K {
			copy(dst.Slice(i*c.P.L, (i+1)*c.P.L).Data, share(i).Data)
		}
	}}
}

func (c *systematicShort) Rebuild(lost, shares []int) []*gf.Matrix {
	if rebuilder, ok := c.long.(codes.Rebuilder); ok {
		return c.withoutZeros(rebuilder.Rebuild(lost, slices.Concat(c.zeros, shares)))
	}
	return nil
}
