//go:build !purego

package kernel

import "sync"

// Rows that start a large power of two apart fall into the same sets of a cache,
// which then holds only about a dozen of them. Such a product is worked a panel
// of columns at a time, into sums that are laid out so as not to collide.
const (
	crowding  = 32 << 10
	panel     = 11
	panelSpan = 16 << 10
	stagger   = 64
)

var sums = sync.Pool{New: func() any { return new([cached]byte) }}

func (p *Product) crowded() bool {
	return p.SrcStride%crowding == 0 && p.Cols > 2*panel && p.Rows > 2*group && p.Rows <= cached/maxSpan
}

// panels computes the first width bytes of each row.
func (k *Kernel) panels(p *Product, width int) {
	sum := sums.Get().(*[cached]byte)
	defer sums.Put(sum)
	span := min(panelSpan, (cached/p.Rows-stagger)&^255)
	piece := *p
	piece.Dst, piece.DstStride = sum[:], span+stagger
	for at := 0; at < width; at += span {
		piece.Width = min(span, width-at)
		for i := 0; p.Add && i < p.Rows; i++ {
			copy(sum[i*piece.DstStride:], p.Dst[i*p.DstStride+at:][:piece.Width])
		}
		for j := 0; j < p.Cols; j += panel {
			piece.Coef, piece.Src = p.Coef[j:], p.Src[j*p.SrcStride+at:]
			piece.Cols, piece.Add = min(panel, p.Cols-j), p.Add || j > 0
			k.skippingZeros(&piece)
		}
		for i := range p.Rows {
			copy(p.Dst[i*p.DstStride+at:][:piece.Width], sum[i*piece.DstStride:])
		}
	}
}
