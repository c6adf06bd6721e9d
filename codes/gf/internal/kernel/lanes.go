package kernel

import (
	"crypto/subtle"
	"encoding/binary"
	"math/bits"
)

// LaneBytes returns the size of a lane: the piece of a payload that a
// coefficient multiplies without regard to the rest.
func (f *Field) LaneBytes() int {
	if f.Order > 256 {
		return 2
	}
	return 1
}

func (f *Field) elementBits() int { return bits.Len(uint(f.Order)) - 1 }

// LaneBits returns the number of low bits of a lane that may take any value. A
// byte holds 8, 4 or 2 elements of GF(2), GF(4) or GF(16); in other fields a
// lane holds one element.
func (f *Field) LaneBits() int {
	if f.binary() && 8%f.elementBits() == 0 {
		return 8
	}
	return f.elementBits()
}

// Lane returns lane i of b, for lanes of size bytes.
func Lane(b []byte, i, size int) uint16 {
	if size == 1 {
		return uint16(b[i])
	}
	return binary.NativeEndian.Uint16(b[2*i:])
}

// SetLane changes lane i of b, for lanes of size bytes.
func SetLane(b []byte, i, size int, x uint16) {
	if size == 1 {
		b[i] = byte(x)
		return
	}
	binary.NativeEndian.PutUint16(b[2*i:], x)
}

// scale returns c times the lane x of GF(2^m), for c other than 0. Bits that
// belong to no element, which only noise sets, are multiplied by the constant
// term of c: that keeps the product linear in c and in x, and x itself for c = 1.
func (f *Field) scale(c, x uint16) uint16 {
	used := f.LaneBits()
	y := (x >> used << used) * (c & 1)
	for shift := 0; shift < used; shift += f.elementBits() {
		if e := int(x>>shift) & (f.Order - 1); e != 0 {
			y |= f.Exp[int(f.Log[c])+int(f.Log[e])] << shift
		}
	}
	return y
}

// tabulate fills entry(i), for i < 256, with a description of the coefficient
// i<<shift of GF(2^m). Descriptions are linear in the coefficient, so describe
// is asked only about powers of two.
func (f *Field) tabulate(shift int, entry func(i int) []byte, describe func(entry []byte, c uint16)) {
	for i := 1; i < 256 && i<<shift < f.Order; i++ {
		if low := i & -i; low == i {
			describe(entry(i), uint16(i<<shift))
		} else {
			subtle.XORBytes(entry(i), entry(low), entry(i-low))
		}
	}
}
