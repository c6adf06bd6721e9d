//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Paths returns the paths that this build runs on this machine, slowest first.
func Paths() []Path {
	paths, x := []Path{Portable}, &cpu.X86
	if x.HasAVX2 && x.HasBMI1 && x.HasBMI2 {
		paths = append(paths, AVX2)
		if x.HasAVX512BW && x.HasAVX512GFNI {
			paths = append(paths, GFNI)
		}
	}
	return paths
}

// A part is the linear map over GF(2) from one byte of a lane to one byte of
// the lane's product with a coefficient.
type part struct{ from, to int }

// prepare tabulates the operands: for each coefficient, its parts in the order
// that the assembly reads them. A 16-bit coefficient is the sum of two entries,
// one for its low byte and, 256 entries on, one for its high byte.
func (k *Kernel) prepare(path Path) {
	k.path = path
	if path == Portable {
		return
	}
	f, partSize, describe := &k.field, 32, nibbleTables
	if path == GFNI {
		partSize, describe = 8, bitMatrix
	}
	lane := f.LaneBytes()
	parts := []part{{0, 0}, {1, 1}, {1, 0}, {0, 1}}[:lane*lane]
	size := partSize * len(parts)
	k.operands = make([]byte, lane*256*size)
	for half := range lane {
		entry := func(i int) []byte { return k.operands[(256*half+i)*size:][:size] }
		f.tabulate(8*half, entry, func(entry []byte, c uint16) {
			for i, p := range parts {
				describe(entry[i*partSize:], func(x byte) byte { return byte(f.scale(c, uint16(x)<<(8*p.from)) >> (8 * p.to)) })
			}
		})
	}
}

// bitMatrix writes a linear map as GF2P8AFFINEQB takes it: byte 7-i selects the
// bits whose sum is bit i of the image.
func bitMatrix(matrix []byte, image func(byte) byte) {
	for j := range 8 {
		y := image(1 << j)
		for i := range 8 {
			matrix[7-i] |= y >> i & 1 << j
		}
	}
}

// nibbleTables writes the images of the 16 low nibbles and the 16 high ones, for
// PSHUFB to look up (Plank, Greenan and Miller, "Screaming fast Galois field
// arithmetic using Intel SIMD instructions").
func nibbleTables(tables []byte, image func(byte) byte) {
	for x := range byte(16) {
		tables[x], tables[16+x] = image(x), image(x<<4)
	}
}
