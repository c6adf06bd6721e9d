//go:build !purego

package kernel

import (
	"math/bits"
	"unsafe"
)

const (
	// group is the number of rows that the assembly can compute in one pass over
	// the source, sharing each load.
	group = 4
	// A piece of a large product takes at most maxSpan bytes from each of at most
	// maxCols source rows, and cached bytes in all, so that they stay in the
	// level-2 cache while every group of rows reads them.
	maxSpan = 4096
	maxCols = 1024
	cached  = 512 << 10
	// tiny is the work, in coefficients times bytes, below which looking for zeros
	// costs more than multiplying by them.
	tiny = 192 * 64
)

// A mask has a bit set for each column to visit.
type mask [maxCols / 64]uint64

// Run computes p.
func (k *Kernel) Run(p *Product) {
	width := p.Width
	p.addend, p.addendStride = p.Dst, p.DstStride
	if k.path == AVX2 {
		width &^= 31 // it cannot load or store part of a vector
	}
	switch {
	case k.path == Portable || p.Rows == 0 || p.Cols == 0 || width == 0:
		k.portable(p, 0)
		return
	case p.Cols <= 64 && p.Rows*p.Cols*max(width, 64) <= tiny:
		all, grouped := ^uint64(0)>>(64-p.Cols), p.Rows&^(group-1)
		if grouped > 0 {
			k.rows(p, &all, 0, grouped, width)
		}
		if grouped < p.Rows {
			k.rows(p, &all, grouped, p.Rows, width)
		}
	case p.crowded():
		k.panels(p, width)
	default:
		k.pieces(p, width)
	}
	if width < p.Width {
		k.portable(p, width)
	}
}

// pieces computes the first width bytes of each row, in pieces that fit the cache.
func (k *Kernel) pieces(p *Product, width int) {
	piece, cols := *p, min(maxCols, cached/min(width, maxSpan)&^63)
	for at := 0; at < width; at += maxSpan {
		for j := 0; j < p.Cols; j += cols {
			piece.Dst, piece.Coef, piece.Src = p.Dst[at:], p.Coef[j:], p.Src[j*p.SrcStride+at:]
			piece.Cols, piece.Width, piece.Add = min(cols, p.Cols-j), min(maxSpan, width-at), p.Add || j > 0
			piece.addend = piece.Dst
			k.skippingZeros(&piece)
		}
	}
}

// skippingZeros computes p, visiting only the columns that matter. The rows of
// a group go together if they have most of those in common.
func (k *Kernel) skippingZeros(p *Product) {
	var own [group]mask
	var shared mask
	words := (p.Cols + 63) / 64
	for i := 0; i < p.Rows; i += group {
		rows := min(group, p.Rows-i)
		var terms [group]int
		for r := range rows {
			terms[r] = own[r].mark(p.Coef[(i+r)*p.CoefStride:], p.Cols)
		}
		if rows == group {
			visits := 0
			for w := range words {
				shared[w] = own[0][w] | own[1][w] | own[2][w] | own[3][w]
				visits += bits.OnesCount64(shared[w])
			}
			if 2*(terms[0]+terms[1]+terms[2]+terms[3]) > group*visits {
				k.rows(p, &shared[0], i, i+group, p.Width)
				continue
			}
		}
		for r := range rows {
			if terms[r] > 0 || !p.Add || &p.addend[0] != &p.Dst[0] {
				k.rows(p, &own[r][0], i+r, i+r+1, p.Width)
			}
		}
	}
}

// mark sets m to the places of the non-zeros among the first n of v, and counts them.
func (m *mask) mark(v []uint16, n int) (count int) {
	last := (n - 1) / 64
	m[last] = 0
	// Reading on into the next row, where there is one, saves a loop over the remainder.
	done := min(n+15, len(v)) &^ 15
	if done > 0 {
		markNonzeros(m, unsafe.SliceData(v), done)
	}
	for j := done; j < n; j++ {
		if v[j] != 0 {
			m[last] |= 1 << (j & 63)
		}
	}
	m[last] &= ^uint64(0) >> (-n & 63)
	for _, word := range m[:last+1] {
		count += bits.OnesCount64(word)
	}
	return count
}

// rows computes the first width bytes of rows lo to hi-1: in groups if they come
// to whole groups, else singly. A table of functions would move p to the heap.
func (k *Kernel) rows(p *Product, columns *uint64, lo, hi, width int) {
	operands := unsafe.SliceData(k.operands)
	switch gfni, words, grouped := k.path == GFNI, k.products == nil, (hi-lo)%group == 0; {
	case gfni && words && grouped:
		gfniWordGroups(p, operands, columns, lo, hi, width)
	case gfni && words:
		gfniWordSingles(p, operands, columns, lo, hi, width)
	case gfni && grouped:
		gfniByteGroups(p, operands, columns, lo, hi, width)
	case gfni:
		gfniByteSingles(p, operands, columns, lo, hi, width)
	case words && grouped:
		avx2WordGroups(p, operands, columns, lo, hi, width)
	case words:
		avx2WordSingles(p, operands, columns, lo, hi, width)
	case grouped:
		avx2ByteGroups(p, operands, columns, lo, hi, width)
	default:
		avx2ByteSingles(p, operands, columns, lo, hi, width)
	}
}

func (k *Kernel) addBytes(dst, src []byte, c byte) { addByTable(dst, src, &k.products[c]) }

// markNonzeros sets the first n bits of m, for n a positive multiple of 16.
//
//go:noescape
func markNonzeros(m *mask, v *uint16, n int)

//go:noescape
func gfniByteGroups(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func gfniByteSingles(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func gfniWordGroups(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func gfniWordSingles(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func avx2ByteGroups(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func avx2ByteSingles(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func avx2WordGroups(p *Product, operands *byte, columns *uint64, lo, hi, width int)

//go:noescape
func avx2WordSingles(p *Product, operands *byte, columns *uint64, lo, hi, width int)
