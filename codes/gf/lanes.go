package gf

import "github.com/regensim/regensim/codes/gf/internal/kernel"

// Width returns the least width of a symbol that holds userBytes, and at least
// one lane. Every byte is payload in GF(2), GF(4), GF(16), GF(2^8) and, in
// pairs, GF(2^16). Other fields need wider symbols, since a lane of one or two
// bytes holds only one element.
func (f *Field) Width(userBytes int) int {
	return max(1, f.lanesFor(userBytes)) * f.laneBytes
}

func (f *Field) lanesFor(userBytes int) int { return (8*userBytes + f.laneBits - 1) / f.laneBits }

// Pack spreads user over the lanes of symbol and fills the rest with zeros. The
// symbol must be at least Width(len(user)) long.
func (f *Field) Pack(symbol, user []byte) {
	bits, size := f.laneBits, f.laneBytes
	used := f.lanesFor(len(user)) * size
	if bits == 8*size {
		clear(symbol[copy(symbol[:used:len(symbol)], user):])
		return
	}
	clear(symbol[used:])
	pending, count := uint(0), 0
	for i := range used / size {
		for ; count < bits && len(user) > 0; count += 8 {
			pending |= uint(user[0]) << count
			user = user[1:]
		}
		kernel.SetLane(symbol, i, size, uint16(pending&(1<<bits-1)))
		pending, count = pending>>bits, count-bits
	}
}

// Unpack fills user from the lanes of symbol. It undoes Pack.
func (f *Field) Unpack(user, symbol []byte) {
	bits, size := f.laneBits, f.laneBytes
	if bits == 8*size {
		copy(user, symbol[:len(user):len(symbol)])
		return
	}
	pending, count := uint(0), 0
	for i := range user {
		for ; count < 8; count += bits {
			pending |= uint(kernel.Lane(symbol, 0, size)) & (1<<bits - 1) << count
			symbol = symbol[size:]
		}
		user[i], pending, count = byte(pending), pending>>8, count-8
	}
}
