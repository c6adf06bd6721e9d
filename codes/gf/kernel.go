package gf

type kernel struct {
	f     *Field
	table [][256]byte
}

func newKernel(f *Field) kernel {
	k := kernel{f: f}
	if f.char == 2 && f.order <= 256 {
		k.table = make([][256]byte, f.order)
		for c := range k.table {
			for x := range 256 {
				k.table[c][x] = byte(f.scaleLane(Elem(c), uint(x)))
			}
		}
	}
	return k
}

func (k *kernel) multiply(dst []byte, coef []Elem, src []byte, rows, cols, width int, add bool) {
	if !add {
		clear(dst)
	}
	for i := range rows {
		for j, c := range coef[i*cols:][:cols] {
			if c != 0 {
				k.addScaled(dst[i*width:][:width], src[j*width:][:width], c)
			}
		}
	}
}

func (k *kernel) addScaled(dst, src []byte, c Elem) {
	if k.table != nil {
		t := &k.table[c]
		for i, x := range src {
			dst[i] ^= t[x]
		}
		return
	}
	size := k.f.laneBytes()
	for i := 0; i < len(src); i += size {
		x, y := lane(src[i:], size), lane(dst[i:], size)
		if k.f.char == 2 {
			y ^= k.f.scaleLane(c, x)
		} else {
			y = (y + uint(c)*x) % uint(k.f.order)
		}
		putLane(dst[i:], size, y)
	}
}
