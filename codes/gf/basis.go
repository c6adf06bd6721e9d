package gf

import "slices"

// A Basis is the span of the rows added to it so far.
type Basis struct {
	f      *Field
	cols   int
	rows   [][]Elem
	pivots []int
}

// NewBasis returns an empty basis for rows of cols elements.
func (f *Field) NewBasis(cols int) *Basis { return &Basis{f: f, cols: cols} }

// Rank returns the dimension of the span.
func (b *Basis) Rank() int { return len(b.rows) }

func (b *Basis) reduce(row []Elem) int {
	for i, p := range b.pivots {
		if row[p] != 0 {
			b.f.AddScaled(row[p:], b.rows[i][p:], b.f.Neg(row[p]))
		}
	}
	return slices.IndexFunc(row[:b.cols], func(x Elem) bool { return x != 0 })
}

// Add adds row, which it neither keeps nor changes, and reports whether the span grew.
func (b *Basis) Add(row []Elem) (grew bool) {
	row = slices.Clone(row)
	p := b.reduce(row)
	if p < 0 {
		return false
	}
	unit := make([]Elem, len(row))
	b.f.AddScaled(unit, row, b.f.Inv(row[p]))
	b.rows, b.pivots = append(b.rows, unit), append(b.pivots, p)
	return true
}

// IndependentRows returns the rows that are not combinations of earlier ones.
func (m *Matrix) IndependentRows() []int {
	var rows []int
	b := m.f.NewBasis(m.cols)
	for i := 0; i < m.rows && len(rows) < m.cols; i++ {
		if b.Add(m.Row(i)) {
			rows = append(rows, i)
		}
	}
	return rows
}

// Rank returns the rank.
func (m *Matrix) Rank() int { return len(m.IndependentRows()) }

// Express returns x with x*m = target, using only the IndependentRows of m.
func (m *Matrix) Express(target *Matrix) (x *Matrix, ok bool) {
	m.mustFit("Express", target, m.cols == target.cols)
	b, row := m.f.NewBasis(m.cols), make([]Elem, m.cols+m.rows)
	for i := range m.rows {
		clear(row[copy(row, m.Row(i)):])
		row[m.cols+i] = m.f.Neg(1)
		b.Add(row)
	}
	x = m.f.NewMatrix(target.rows, m.rows)
	for i := range target.rows {
		clear(row[copy(row, target.Row(i)):])
		if b.reduce(row) >= 0 {
			return nil, false
		}
		copy(x.Row(i), row[m.cols:])
	}
	return x, true
}

// Inverse returns the inverse, if m is square and has one.
func (m *Matrix) Inverse() (*Matrix, bool) {
	if m.rows != m.cols {
		return nil, false
	}
	return m.Express(m.f.Identity(m.rows))
}

// NullSpace returns a basis of the rows v with m*v^T = 0.
func (m *Matrix) NullSpace() *Matrix {
	t := m.Transpose()
	x, _ := t.Express(t)
	var free []int
	for i := range x.rows {
		if x.At(i, i) == 0 {
			free = append(free, i)
		}
	}
	null := m.f.NewMatrix(len(free), m.cols)
	for i, j := range free {
		m.f.AddScaled(null.Row(i), x.Row(j), m.f.Neg(1))
		null.Set(i, j, 1)
	}
	return null
}
