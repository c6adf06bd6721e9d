// Package gf provides finite fields, matrices over them, and the kernel that
// applies a matrix to payloads.
//
// Operands of the wrong shape or of different fields, and division by zero,
// are mistakes of the calling program and panic.
package gf

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/regensim/regensim/codes/gf/internal/kernel"
	"github.com/regensim/regensim/internal/input"
)

// Elem is an element of a field, less than its order. In GF(2^m) its bits are
// the coefficients of a polynomial; in GF(p) it is the residue.
type Elem uint16

// Field is GF(2^m) or GF(p). It is safe for concurrent use, and there is one
// Field of each order, so pointers can be compared.
type Field struct {
	order int
	char  int
	exp   []Elem // two periods, so that a sum of logarithms needs no reduction
	log   []uint16

	kernel              *kernel.Kernel
	laneBytes, laneBits int
}

const maxOrder = 1 << 16

// polynomials[m] is the primitive polynomial that defines GF(2^m).
var polynomials = [...]int{
	1: 0x3, 0x7, 0xB, 0x13, 0x25, 0x43, 0x89, 0x11D,
	0x211, 0x409, 0x805, 0x1053, 0x201B, 0x4443, 0x8003, 0x1100B,
}

var fields sync.Map // order -> func() *Field

// New returns the field with order elements: a power of 2 up to 65536, or a
// prime below that. GF(4) is built on x^2+x+1, GF(16) on x^4+x+1, GF(256) on
// x^8+x^4+x^3+x^2+1 and GF(65536) on x^16+x^12+x^3+x+1.
func New(order int) (*Field, error) {
	get, ok := fields.Load(order)
	if !ok {
		if order < 2 || order > maxOrder || !powerOfTwo(order) && !big.NewInt(int64(order)).ProbablyPrime(0) {
			return nil, input.Keyf("field", "field = %d is not a supported order; "+
				"use a power of 2 up to 65536, such as 256, or a prime below 65536", order)
		}
		path, _ := kernel.Chosen() // Kernel reports a name that it cannot follow
		get, _ = fields.LoadOrStore(order, sync.OnceValue(func() *Field { return build(order, path) }))
	}
	return get.(func() *Field)(), nil
}

// Kernel returns the name of the instructions that do the arithmetic on rows and
// payloads: "gfni", "avx2", "neon" or "portable". All give the same results. It
// is the fastest that the machine has, unless the environment variable
// SIM_KERNEL names another; a name that cannot be followed gives an error here
// and is otherwise ignored. The build tag purego leaves only "portable".
func Kernel() (string, error) {
	path, err := kernel.Chosen()
	return path.String(), err
}

func powerOfTwo(n int) bool { return n&(n-1) == 0 }

func build(order int, path kernel.Path) *Field {
	f := &Field{
		order: order, char: order,
		exp: make([]Elem, 2*(order-1)), log: make([]uint16, order),
	}
	if powerOfTwo(order) {
		f.char = 2
		m := bits.TrailingZeros(uint(order))
		f.tabulate(func(x uint) uint { return x<<1 ^ x>>(m-1)*uint(polynomials[m]) })
	} else {
		for g := uint(2); !f.tabulate(func(x uint) uint { return x * g % uint(order) }); {
			g++
		}
	}
	tables := kernel.Field{Order: order, Exp: wordsOf(f.exp), Log: f.log}
	f.kernel, f.laneBytes, f.laneBits = kernel.New(tables, path), tables.LaneBytes(), tables.LaneBits()
	return f
}

// tabulate fills the tables with the powers of the element by which next
// multiplies, and reports whether that element is primitive.
func (f *Field) tabulate(next func(uint) uint) bool {
	x := uint(1)
	for i := range f.order - 1 {
		if x == 1 && i > 0 {
			return false
		}
		f.exp[i], f.exp[i+f.order-1], f.log[x] = Elem(x), Elem(x), uint16(i)
		x = next(x)
	}
	return true
}

// Order returns the number of elements.
func (f *Field) Order() int { return f.order }

// Char returns the characteristic.
func (f *Field) Char() int { return f.char }

// Add returns a + b.
func (f *Field) Add(a, b Elem) Elem {
	if f.char == 2 {
		return a ^ b
	}
	sum := int(a) + int(b)
	if sum >= f.order {
		sum -= f.order
	}
	return Elem(sum)
}

// Neg returns -a.
func (f *Field) Neg(a Elem) Elem {
	if f.char == 2 || a == 0 {
		return a
	}
	return Elem(f.order) - a
}

// Sub returns a - b.
func (f *Field) Sub(a, b Elem) Elem { return f.Add(a, f.Neg(b)) }

// Mul returns a * b.
func (f *Field) Mul(a, b Elem) Elem {
	if a == 0 || b == 0 {
		return 0
	}
	return f.exp[int(f.log[a])+int(f.log[b])]
}

// Inv returns 1/a. It panics if a is zero.
func (f *Field) Inv(a Elem) Elem {
	if a == 0 {
		panic("gf: division by zero")
	}
	return f.exp[f.order-1-int(f.log[a])]
}

// Div returns a/b. It panics if b is zero.
func (f *Field) Div(a, b Elem) Elem { return f.Mul(a, f.Inv(b)) }

// Pow returns a^n, with 0^0 = 1. Unless a is zero, n may be negative.
func (f *Field) Pow(a Elem, n int) Elem {
	if n < 0 {
		a = f.Inv(a)
	}
	if a == 0 && n != 0 {
		return 0
	}
	period := int64(f.order - 1)
	e := int64(n) % period
	return f.exp[int64(f.log[a])*max(e, -e)%period]
}

// Exp returns the i-th power of a primitive element: x in GF(2^m), and the
// least primitive root in GF(p). Any integer i will do.
func (f *Field) Exp(i int) Elem { return f.exp[i%(f.order-1)+f.order-1] }

// Sign returns (-1)^i.
func (f *Field) Sign(i int) Elem {
	if i%2 == 0 {
		return 1
	}
	return f.Neg(1)
}
