package array

import (
	"sync"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
)

// An area is one of the three blocks that a program works on.
type area uint8

const (
	nowhere area = iota // holds only zeros, which are never stored
	source
	result
	scratch
)

// A ref names a symbol, or the first of a run of symbols.
type ref struct {
	area area
	row  int32
}

func at(a area, row int) ref { return ref{a, int32(row)} }

func (r ref) plus(rows int) ref { return at(r.area, int(r.row)+rows) }

// A step sets dst to m*src or adds m*src to it. Without m it copies one symbol,
// which may be from nowhere.
type step struct {
	m        *gf.Matrix
	dst, src ref
	add      bool
}

// A program is a linear map written as a list of small matrix products. It is
// a gf.Map whose size and running time follow the structure of a code, where
// the map's matrix would be quadratic in l.
type program struct {
	f                *gf.Field
	rows, cols, temp int
	steps            []step
	scalars          map[gf.Elem]*gf.Matrix
}

func newProgram(f *gf.Field, rows, cols int) *program {
	return &program{f: f, rows: rows, cols: cols, scalars: map[gf.Elem]*gf.Matrix{}}
}

// reserve returns a new run of scratch symbols, with arbitrary contents.
func (p *program) reserve(rows int) ref {
	p.temp += rows
	return at(scratch, p.temp-rows)
}

func (p *program) scalar(c gf.Elem) *gf.Matrix {
	m := p.scalars[c]
	if m == nil {
		m = p.f.NewMatrix(1, 1)
		m.Set(0, 0, c)
		p.scalars[c] = m
	}
	return m
}

// multiply appends dst = m*src, for runs of symbols that do not overlap.
func (p *program) multiply(dst ref, m *gf.Matrix, src ref) {
	p.steps = append(p.steps, step{m: m, dst: dst, src: src})
}

// move appends dst = src.
func (p *program) move(dst, src ref) { p.multiply(dst, nil, src) }

// add appends dst += c*src.
func (p *program) add(dst ref, c gf.Elem, src ref) {
	if c != 0 && src.area != nowhere {
		p.steps = append(p.steps, step{m: p.scalar(c), dst: dst, src: src, add: true})
	}
}

func (p *program) Rows() int { return p.rows }

func (p *program) Cols() int { return p.cols }

var scratchPool = sync.Pool{New: func() any { return new([]byte) }}

func (p *program) Apply(dst, src gf.Block) {
	buffer := scratchPool.Get().(*[]byte)
	defer scratchPool.Put(buffer)
	if size := p.temp * dst.Width; len(*buffer) < size {
		*buffer = make([]byte, size)
	}
	areas := [...]gf.Block{source: src, result: dst, scratch: {Data: *buffer, Width: dst.Width}}
	run := func(r ref, rows int) gf.Block { return areas[r.area].Slice(int(r.row), int(r.row)+rows) }
	for _, s := range p.steps {
		switch {
		case s.src.area == nowhere:
			clear(run(s.dst, 1).Data)
		case s.m == nil:
			copy(run(s.dst, 1).Data, run(s.src, 1).Data)
		case s.add:
			s.m.AddTo(run(s.dst, s.m.Rows()), run(s.src, s.m.Cols()))
		default:
			s.m.Apply(run(s.dst, s.m.Rows()), run(s.src, s.m.Cols()))
		}
	}
}

// split returns the matrix of the program, cut into parts of equally many columns.
func (p *program) split(parts int) []*gf.Matrix { return kit.Split(p.f.Dense(p), p.cols/parts) }

// addAlong appends dst += scale·(m acting on digit d)·src, for runs of size symbols.
func (p *program) addAlong(dst ref, scale gf.Elem, m *gf.Matrix, d digit, src ref, size int) {
	for z := range size {
		for x, entry := range m.Row(d.of(z)) {
			p.add(dst.plus(z), p.f.Mul(scale, entry), src.plus(d.set(z, x)))
		}
	}
}

// moveRun appends dst = src, for runs of size symbols.
func (p *program) moveRun(dst, src ref, size int) {
	for z := range size {
		p.move(dst.plus(z), src.plus(z))
	}
}
