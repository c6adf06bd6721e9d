package gf

import "encoding/binary"

// A symbol is a row of lanes that a coefficient multiplies independently. A
// lane is one byte if the field has at most 256 elements, else two. A byte
// holds 8, 4 or 2 elements of GF(2), GF(4) or GF(16), so that every bit is
// payload; in other fields a lane holds one element.

func (f *Field) laneBytes() int {
	if f.order > 256 {
		return 2
	}
	return 1
}

// laneBits returns the number of user bits in a lane.
func (f *Field) laneBits() int {
	if f.char == 2 && 8%f.bits == 0 {
		return 8
	}
	return f.bits
}

// Width returns the least width of a symbol that holds userBytes, and at least
// one lane. Every byte is payload in GF(2), GF(4), GF(16), GF(2^8) and, in
// pairs, GF(2^16). Other fields need wider symbols, since a lane of one or two
// bytes holds only one element.
func (f *Field) Width(userBytes int) int {
	bits := f.laneBits()
	return max(1, (8*userBytes+bits-1)/bits) * f.laneBytes()
}

// Pack spreads user over the lanes of symbol and fills the rest with zeros. The
// symbol must be at least Width(len(user)) long.
func (f *Field) Pack(symbol, user []byte) {
	bits, size := f.laneBits(), f.laneBytes()
	used := (8*len(user) + bits - 1) / bits * size
	if bits == 8*size {
		clear(symbol[copy(symbol[:used:len(symbol)], user):])
		return
	}
	clear(symbol[used:])
	pending, count := uint(0), 0
	for at := 0; at < used; at += size {
		for ; count < bits && len(user) > 0; count += 8 {
			pending |= uint(user[0]) << count
			user = user[1:]
		}
		putLane(symbol[at:], size, pending&(1<<bits-1))
		pending, count = pending>>bits, count-bits
	}
}

// Unpack fills user from the lanes of symbol. It undoes Pack.
func (f *Field) Unpack(user, symbol []byte) {
	bits, size := f.laneBits(), f.laneBytes()
	if bits == 8*size {
		copy(user, symbol[:len(user):len(symbol)])
		return
	}
	pending, count := uint(0), 0
	for i := range user {
		for ; count < 8; count += bits {
			pending |= lane(symbol, size) & (1<<bits - 1) << count
			symbol = symbol[size:]
		}
		user[i], pending, count = byte(pending), pending>>8, count-8
	}
}

func lane(b []byte, size int) uint {
	if size == 1 {
		return uint(b[0])
	}
	return uint(binary.NativeEndian.Uint16(b))
}

func putLane(b []byte, size int, x uint) {
	if size == 1 {
		b[0] = byte(x)
		return
	}
	binary.NativeEndian.PutUint16(b, uint16(x))
}

// scaleLane returns c times a lane of GF(2^m). Bits that belong to no element,
// which only noise sets, are multiplied by the constant term of c: that keeps
// the product linear in both arguments, and the identity for c = 1.
func (f *Field) scaleLane(c Elem, x uint) uint {
	used := f.laneBits()
	y := x >> used << used * uint(c&1)
	for shift := 0; shift < used; shift += f.bits {
		y |= uint(f.Mul(c, Elem(x>>shift&uint(f.order-1)))) << shift
	}
	return y
}
