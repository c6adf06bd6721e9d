package gf

import (
	"fmt"
	"slices"

	"github.com/regensim/regensim/codes/gf/internal/kernel"
)

// A Basis is the span of the rows added to it so far. It is for one goroutine.
//
// It keeps its rows in panels. Each row is -1 at its own pivot column and 0 at
// the other pivots of its panel and of earlier panels. So a vector's entries at
// a panel's pivots are the very multiples of its rows that clear them, and
// Gaussian elimination becomes one matrix product for each panel.
type Basis struct {
	f      *Field
	cols   int
	stride int // of stored rows: cols, then any record, then padding
	// recorded adds columns that tell how a row was made: its first cols
	// entries are minus this combination of the rows that made the span grow.
	recorded bool
	rank     int
	panels   []panel
	work     []Elem // the rows being reduced
	factors  []Elem
}

type panel struct {
	rows   []Elem
	pivots []int
	lo, hi int // columns outside lo..hi-1 are zero
}

const (
	panelRows = 64
	line      = 32 // elements in a cache line, to which rows and ranges are aligned
)

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// NewBasis returns an empty basis for rows of cols elements.
func (f *Field) NewBasis(cols int) *Basis {
	return &Basis{f: f, cols: cols, stride: roundUp(cols, line)}
}

// Rank returns the dimension of the span.
func (b *Basis) Rank() int { return b.rank }

// Add adds row, which it neither keeps nor changes, and reports whether the span grew.
func (b *Basis) Add(row []Elem) (grew bool) {
	if len(row) != b.cols {
		panic(fmt.Sprintf("gf: a row of %d elements added to a basis of %d columns", len(row), b.cols))
	}
	if b.rank == b.cols {
		return false
	}
	b.load(row, 1)
	return b.insert(b.work, 0, 4)
}

// load copies count rows of cols elements to work.
func (b *Basis) load(rows []Elem, count int) {
	b.work = slices.Grow(b.work[:0], count*b.stride)[:count*b.stride]
	for i := range count {
		row := b.work[i*b.stride:][:b.stride]
		clear(row[copy(row, rows[i*b.cols:][:b.cols]):])
	}
}

// reduce clears the pivots of the given panels from count rows.
func (b *Basis) reduce(rows []Elem, count int, panels []panel) {
	for _, p := range panels {
		n := len(p.pivots)
		b.factors = slices.Grow(b.factors[:0], count*n)[:count*n]
		for i := range count {
			row, factors := rows[i*b.stride:][:b.stride], b.factors[i*n:][:n]
			for j, pivot := range p.pivots {
				factors[j] = row[pivot]
			}
		}
		b.addProduct(rows, count, b.factors, p.rows, n, p.lo, p.hi)
	}
}

// addProduct adds factors * src to dst in columns lo to hi-1. Dst has rows rows
// and src has terms.
func (b *Basis) addProduct(dst []Elem, rows int, factors, src []Elem, terms, lo, hi int) {
	var p kernel.Product
	p.Dst, p.Coef, p.Src = bytesOf(dst[lo:]), wordsOf(factors), bytesOf(src[lo:])
	p.DstStride, p.CoefStride, p.SrcStride = 2*b.stride, terms, 2*b.stride
	p.Rows, p.Cols, p.Width, p.Add = rows, terms, 2*(hi-lo), true
	b.f.kernel.Run(&p)
}

// insert finishes reducing a row from which the first done panels have been
// cleared, and keeps what is left of it, if anything. A new panel gets room for
// at most coming rows at first.
func (b *Basis) insert(row []Elem, done, coming int) (grew bool) {
	b.reduce(row, 1, b.panels[done:])
	pivot := leadingZeros(row[:b.cols])
	if pivot == b.cols {
		return false
	}
	if b.recorded {
		row[b.cols+b.rank] = b.f.Neg(1)
	}
	lo, hi := pivot/line*line, roundUp(b.stride-trailingZeros(row), line/2)
	if b.rank%panelRows == 0 {
		room := min(panelRows, coming, b.cols-b.rank)
		b.panels = append(b.panels, panel{make([]Elem, 0, room*b.stride), make([]int, 0, room), lo, hi})
	}
	p := &b.panels[len(b.panels)-1]
	n := len(p.pivots)
	p.rows, p.pivots = append(p.rows, make([]Elem, b.stride)...), append(p.pivots, pivot)
	p.lo, p.hi = min(p.lo, lo), max(p.hi, hi)
	b.rank++

	kept := p.rows[n*b.stride:]
	b.f.AddScaled(kept[lo:hi], row[lo:hi], b.f.Neg(b.f.Inv(row[pivot])))
	b.factors = b.factors[:0]
	for i := range n {
		b.factors = append(b.factors, p.rows[i*b.stride+pivot])
	}
	b.addProduct(p.rows, n, b.factors, kept, 1, lo, hi)
	return true
}

func leadingZeros(v []Elem) int { return kernel.Nonzero(wordsOf(v), 0) }

func trailingZeros(v []Elem) int {
	end := len(v)
	for end >= 4 && v[end-1]|v[end-2]|v[end-3]|v[end-4] == 0 {
		end -= 4
	}
	for end > 0 && v[end-1] == 0 {
		end--
	}
	return len(v) - end
}
