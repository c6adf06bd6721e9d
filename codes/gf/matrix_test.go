package gf

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// someOrders has one field for each way of laying out and multiplying lanes.
var someOrders = []int{2, 4, 8, 16, 256, 1024, 65536, 5, 65521}

// randomMatrix draws about the fraction density of the entries and leaves the rest zero.
func randomMatrix(f *Field, rows, cols int, density float64, r *rand.Rand) *Matrix {
	m := f.NewMatrix(rows, cols)
	for i := range m.data {
		if r.Float64() < density {
			m.data[i] = Elem(r.IntN(f.order))
		}
	}
	return m
}

func slowProduct(a, b *Matrix) *Matrix {
	f, p := a.f, a.f.NewMatrix(a.rows, b.cols)
	for i := range a.rows {
		for k, c := range a.Row(i) {
			for j, x := range b.Row(k) {
				p.data[i*p.cols+j] = f.Add(p.data[i*p.cols+j], f.Mul(c, x))
			}
		}
	}
	return p
}

// slowIndependentRows is schoolbook elimination.
func slowIndependentRows(m *Matrix) []int {
	f, rows := m.f, []int{}
	m = m.Clone()
	for i := range m.rows {
		pivot := slices.IndexFunc(m.Row(i), func(x Elem) bool { return x != 0 })
		if pivot < 0 {
			continue
		}
		rows = append(rows, i)
		for below := i + 1; below < m.rows; below++ {
			row, c := m.Row(below), f.Div(m.At(below, pivot), m.At(i, pivot))
			for j, x := range m.Row(i) {
				row[j] = f.Sub(row[j], f.Mul(c, x))
			}
		}
	}
	return rows
}

// forMatrices tries empty, small and many-panel matrices, dense and sparse, of
// full and of lower rank.
func forMatrices(t *testing.T, test func(t *testing.T, m *Matrix, r *rand.Rand)) {
	t.Helper()
	shapes := [][2]int{{0, 0}, {0, 3}, {3, 0}, {1, 1}, {2, 2}, {5, 5}, {4, 33}, {33, 4}, {64, 64}, {65, 65}, {70, 140}, {150, 135}}
	forFields(t, someOrders, func(t *testing.T, f *Field, r *rand.Rand) {
		for _, shape := range shapes {
			rows, cols := shape[0], shape[1]
			if testing.Short() && cols > 60 && f.order != 256 {
				continue
			}
			inner := min(rows, cols) * 2 / 3
			test(t, randomMatrix(f, rows, cols, 1, r), r)
			test(t, randomMatrix(f, rows, cols, 0.02, r), r)
			test(t, randomMatrix(f, rows, inner, 0.1, r).Mul(randomMatrix(f, inner, cols, 1, r)), r)
		}
	})
}

func TestMulAndAddMatchTheDefinition(t *testing.T) {
	forMatrices(t, func(t *testing.T, m *Matrix, r *rand.Rand) {
		b := randomMatrix(m.f, m.cols, r.IntN(40), 1, r)
		require.True(t, slowProduct(m, b).Equal(m.Mul(b)))
		b = randomMatrix(m.f, m.rows, m.cols, 1, r)
		want := m.Clone()
		for i, x := range b.data {
			want.data[i] = slowAdd(m.f.order, want.data[i], x)
		}
		require.True(t, want.Equal(m.Add(b)))
	})
}

func TestIndependentRowsMatchSchoolbookElimination(t *testing.T) {
	forMatrices(t, func(t *testing.T, m *Matrix, _ *rand.Rand) {
		before, want := m.Clone(), slowIndependentRows(m)
		require.Equal(t, want, m.IndependentRows())
		require.Equal(t, len(want), m.Transpose().Rank())
		b := m.f.NewBasis(m.cols)
		for i := range m.rows {
			require.Equal(t, slices.Contains(want, i), b.Add(m.Row(i)))
		}
		require.Equal(t, len(want), b.Rank())
		require.True(t, before.Equal(m))
	})
}

func TestExpressRecoversTheCombination(t *testing.T) {
	forMatrices(t, func(t *testing.T, m *Matrix, r *rand.Rand) {
		independent := m.IndependentRows()
		want := m.f.NewMatrix(r.IntN(80), m.rows)
		for i := range want.rows {
			for _, j := range independent {
				want.Set(i, j, Elem(r.IntN(m.f.order)))
			}
		}
		got, ok := m.Express(want.Mul(m))
		require.True(t, ok && want.Equal(got))

		stranger := randomMatrix(m.f, 1, m.cols, 1, r)
		_, ok = m.Express(Stack(want.Mul(m), stranger))
		require.Equal(t, Stack(m, stranger).Rank() == len(independent), ok)
	})
}

func TestInverseAndNullSpace(t *testing.T) {
	forMatrices(t, func(t *testing.T, m *Matrix, _ *rand.Rand) {
		rank := m.Rank()
		inverse, ok := m.Inverse()
		require.Equal(t, rank == max(m.rows, m.cols), ok)
		require.True(t, !ok || m.Mul(inverse).Equal(m.f.Identity(rank)))

		null := m.NullSpace()
		require.Equal(t, m.cols-rank, null.Rows())
		require.Equal(t, null.Rows(), null.Rank())
		require.True(t, m.Mul(null.Transpose()).Equal(m.f.NewMatrix(m.rows, null.Rows())))
	})
}

func TestBuildingAndRearranging(t *testing.T) {
	f := mustField(t, 7)
	is := func(m *Matrix, rows int, entries ...Elem) {
		t.Helper()
		assert.Equal(t, rows, m.Rows())
		assert.Equal(t, entries, m.data)
	}
	v := f.Vandermonde([]Elem{0, 3}, 3)
	is(v, 2, 1, 0, 0, 1, 3, 2)
	is(v.Transpose(), 3, 1, 1, 0, 3, 0, 2)
	is(v.PickRows([]int{1, 1, 0}), 3, 1, 3, 2, 1, 3, 2, 1, 0, 0)
	is(v.PickCols([]int{2, 0}), 2, 0, 1, 2, 1)
	is(Beside(v, f.Identity(2)), 2, 1, 0, 0, 1, 0, 1, 3, 2, 0, 1)
	is(Stack(f.NewMatrix(1, 3), f.NewMatrix(0, 3), v), 3, 0, 0, 0, 1, 0, 0, 1, 3, 2)
	assert.False(t, f.Identity(2).Equal(mustField(t, 5).Identity(2)))
	assert.False(t, f.NewMatrix(1, 2).Equal(f.NewMatrix(2, 1)))

	ms := f.NewMatrices(2, 1, 2)
	ms[0].Set(0, 1, 4)
	ms[1].Row(0)[0] = 5
	is(Stack(ms...), 2, 0, 4, 5, 0)
	assert.LessOrEqual(t, testing.AllocsPerRun(5, func() { f.NewMatrices(100, 2, 3) }), 3.0)
}

func TestMisfitsPanicBeforeTouchingMemory(t *testing.T) {
	f, words := mustField(t, 256), mustField(t, 65536)
	m := f.NewMatrix(2, 3)
	for name, misuse := range map[string]func(){
		"shapes":       func() { m.Mul(m) },
		"fields":       func() { m.Add(words.NewMatrix(2, 3)) },
		"column":       func() { m.At(0, 3) },
		"short source": func() { m.Apply(NewBlock(2, 64), NewBlock(2, 64)) },
		"short result": func() { m.Apply(NewBlock(1, 64), NewBlock(3, 64)) },
		"widths":       func() { m.Apply(NewBlock(2, 64), NewBlock(6, 32)) },
		"half a lane":  func() { words.Identity(1).Apply(NewBlock(1, 3), NewBlock(1, 3)) },
		"block":        func() { f.AddBlock(NewBlock(1, 8), NewBlock(2, 8)) },
		"row":          func() { f.AddScaled(make([]Elem, 2, 9), make([]Elem, 3), 1) },
		"basis":        func() { f.NewBasis(3).Add(make([]Elem, 2)) },
	} {
		assert.Panics(t, misuse, name)
	}
}
