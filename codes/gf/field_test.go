package gf

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/seeded"
)

var allOrders = []int{
	2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
	3, 5, 7, 13, 251, 257, 65521,
}

func mustField(t testing.TB, order int) *Field {
	t.Helper()
	f, err := New(order)
	require.NoError(t, err)
	return f
}

func forFields(t *testing.T, orders []int, test func(t *testing.T, f *Field, r *rand.Rand)) {
	t.Helper()
	for _, order := range orders {
		t.Run(fmt.Sprintf("GF(%d)", order), func(t *testing.T) { test(t, mustField(t, order), seeded.New(1, "test", order)) })
	}
}

func slowAdd(order int, a, b Elem) Elem {
	if order%2 == 0 {
		return a ^ b
	}
	return Elem((int(a) + int(b)) % order)
}

// slowMul multiplies residues, or polynomials by shifting and adding.
func slowMul(order int, a, b Elem) Elem {
	if order%2 == 1 {
		return Elem(uint64(a) * uint64(b) % uint64(order))
	}
	product := 0
	for x := int(a); b != 0; b >>= 1 {
		product ^= x * int(b&1)
		if x <<= 1; x >= order {
			x ^= polynomials[bits.TrailingZeros(uint(order))]
		}
	}
	return Elem(product)
}

// Every pair is tried in fields of up to 512 elements, and every element with
// 8 partners in the larger ones.
func TestArithmeticMatchesTheDefinition(t *testing.T) {
	forFields(t, allOrders, func(t *testing.T, f *Field, r *rand.Rand) {
		q := f.Order()
		partners := q
		if q > 512 {
			partners = 8
		}
		for i := range q * partners {
			a, b := Elem(i/partners), Elem(i%partners)
			if partners < q {
				b = Elem(r.IntN(q))
			}
			sum, product := slowAdd(q, a, b), slowMul(q, a, b)
			if f.Add(a, b) != sum || f.Sub(sum, b) != a || f.Mul(a, b) != product || slowAdd(q, a, f.Neg(a)) != 0 ||
				b != 0 && (f.Div(product, b) != a || slowMul(q, b, f.Inv(b)) != 1) {
				t.Fatalf("wrong for %d and %d", a, b)
			}
		}
	})
}

func TestExpRunsThroughEveryNonzeroElement(t *testing.T) {
	forFields(t, allOrders, func(t *testing.T, f *Field, _ *rand.Rand) {
		q := f.Order()
		seen, x := make([]bool, q), Elem(1)
		for i := range q - 1 {
			if x == 0 || seen[x] || f.Exp(i) != x || f.Exp(i+3*(q-1)) != x || f.Exp(i-5*(q-1)) != x {
				t.Fatalf("wrong at power %d", i)
			}
			seen[x], x = true, slowMul(q, x, f.Exp(1))
		}
	})
}

func TestPowAndSign(t *testing.T) {
	forFields(t, allOrders, func(t *testing.T, f *Field, r *rand.Rand) {
		for _, a := range []Elem{0, 1, f.Neg(1), Elem(r.IntN(f.Order()))} {
			power := Elem(1)
			for n := range 300 {
				require.Equal(t, power, f.Pow(a, n))
				if a != 0 {
					require.Equal(t, f.Inv(power), f.Pow(a, -n))
				}
				power = slowMul(f.Order(), power, a)
			}
		}
		for i := -3; i <= 3; i++ {
			assert.Equal(t, f.Pow(f.Neg(1), i), f.Sign(i))
		}
		assert.Panics(t, func() { f.Inv(0) })
	})
}

// Published codes write their coefficients in these bases.
func TestDefiningPolynomials(t *testing.T) {
	assert.EqualValues(t, 0b11, mustField(t, 4).Pow(2, 2))
	assert.EqualValues(t, 0b11, mustField(t, 16).Pow(2, 4))
	assert.EqualValues(t, 0x1D, mustField(t, 256).Pow(2, 8))
	assert.EqualValues(t, 0x100B, mustField(t, 65536).Pow(2, 16))
}

func TestNewRefusesOtherOrders(t *testing.T) {
	for _, order := range []int{-4, 0, 1, 6, 9, 255, 65537, 1 << 17} {
		_, err := New(order)
		var blame *input.Error
		require.ErrorAs(t, err, &blame)
		assert.Equal(t, "field", blame.Key)
		assert.ErrorContains(t, err, fmt.Sprint(order))
	}
}

func TestThereIsOneFieldOfEachOrder(t *testing.T) {
	var got [4]*Field
	var group sync.WaitGroup
	for i := range got {
		group.Go(func() { got[i], _ = New(1009) })
	}
	group.Wait()
	for _, f := range got {
		assert.Same(t, mustField(t, 1009), f)
	}
	assert.Equal(t, 1009, got[0].Char())
	assert.Equal(t, 2, mustField(t, 16).Char())
}
