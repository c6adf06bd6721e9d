package kernel

import (
	"crypto/subtle"
	"encoding/binary"
	"math/bits"
)

// portable computes p from byte from of each row onward, one term at a time.
func (k *Kernel) portable(p *Product, from int) {
	width := p.Width - from
	if width == 0 {
		return
	}
	for i := range p.Rows {
		dst, coef := p.Dst[i*p.DstStride+from:][:width], p.Coef[i*p.CoefStride:][:p.Cols]
		if !p.Add {
			clear(dst)
		}
		for j := Nonzero(coef, 0); j < len(coef); j = Nonzero(coef, j+1) {
			k.addScaled(dst, p.Src[j*p.SrcStride+from:][:width], coef[j])
		}
	}
}

// Nonzero returns the first place from j on where v is not zero, or len(v).
func Nonzero(v []uint16, j int) int {
	for rest := v[j:]; len(rest) >= 4 && rest[0]|rest[1]|rest[2]|rest[3] == 0; rest = rest[4:] {
		j += 4
	}
	for j < len(v) && v[j] == 0 {
		j++
	}
	return j
}

// addScaled adds c * src to dst, for c other than 0.
func (k *Kernel) addScaled(dst, src []byte, c uint16) {
	switch {
	case !k.field.binary():
		k.field.addResidues(dst, src, c)
	case c == 1:
		subtle.XORBytes(dst, dst, src)
	case k.products == nil:
		k.field.addWords(dst, src, c)
	default:
		k.addBytes(dst, src, byte(c))
	}
}

func addByTable(dst, src []byte, times *[256]byte) {
	for ; len(src) >= 8 && len(dst) >= 8; dst, src = dst[8:], src[8:] {
		y := uint64(times[src[0]]) | uint64(times[src[1]])<<8 | uint64(times[src[2]])<<16 | uint64(times[src[3]])<<24 |
			uint64(times[src[4]])<<32 | uint64(times[src[5]])<<40 | uint64(times[src[6]])<<48 | uint64(times[src[7]])<<56
		binary.LittleEndian.PutUint64(dst, binary.LittleEndian.Uint64(dst)^y)
	}
	for i, x := range src {
		dst[i] ^= times[x]
	}
}

// addWords is scale for 2-byte lanes, with the work on c done once.
func (f *Field) addWords(dst, src []byte, c uint16) {
	exp, log, element := f.Exp[f.Log[c]:], f.Log, uint16(f.Order-1)
	spare := ^element * (c & 1)
	for ; len(src) >= 2 && len(dst) >= 2; dst, src = dst[2:], src[2:] {
		x := Lane(src, 0, 2)
		y := Lane(dst, 0, 2) ^ x&spare
		if x &= element; x != 0 {
			y ^= exp[log[x]]
		}
		SetLane(dst, 0, 2, y)
	}
}

// addResidues serves GF(p). It finds n mod p, for n < 2^32, as the whole part of
// p times the fractional part of n/p (Lemire, Kaser and Kurz, "Faster remainder
// by direct computation").
func (f *Field) addResidues(dst, src []byte, c uint16) {
	p, size := uint64(f.Order), f.LaneBytes()
	reciprocal := ^uint64(0)/p + 1
	for i := range len(src) / size {
		n := uint64(Lane(dst, i, size)) + uint64(c)*uint64(Lane(src, i, size))
		residue, _ := bits.Mul64(reciprocal*n, p)
		SetLane(dst, i, size, uint16(residue))
	}
}
