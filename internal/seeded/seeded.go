// Package seeded derives independent, repeatable random streams from one seed,
// so that a change to one part of a scenario does not reshuffle the others.
package seeded

import (
	"encoding/binary"
	"math/rand/v2"
)

// Source returns the stream for one purpose, such as "placement", and for the
// item that the indices name, such as a stripe.
func Source(seed uint64, purpose string, indices ...int) rand.PCG {
	h := Mix(seed)
	for i := range len(purpose) {
		h = (h ^ uint64(purpose[i])) * 0x100000001b3
	}
	for _, i := range indices {
		h = Mix(h) + uint64(i)
	}
	return *rand.NewPCG(Mix(h), Mix(^h))
}

// New returns a generator that draws from Source.
func New(seed uint64, purpose string, indices ...int) *rand.Rand {
	source := Source(seed, purpose, indices...)
	return rand.New(&source)
}

// Mix scrambles x one-to-one, with the finaliser of SplitMix64 (Steele, Lea and
// Flood, "Fast splittable pseudorandom number generators").
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Fill overwrites b with bytes from source.
func Fill(b []byte, source *rand.PCG) {
	for ; len(b) >= 8; b = b[8:] {
		binary.LittleEndian.PutUint64(b, source.Uint64())
	}
	if len(b) > 0 {
		copy(b, binary.LittleEndian.AppendUint64(nil, source.Uint64()))
	}
}
