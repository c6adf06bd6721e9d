package gf

// eliminate returns a basis of the rows of m, and the rows that made it grow.
func (m *Matrix) eliminate(recorded bool) (b *Basis, independent []int) {
	b = m.f.NewBasis(m.cols)
	most := min(m.rows, m.cols)
	if recorded {
		b.recorded, b.stride = true, roundUp(m.cols+most, line)
	}
	independent = make([]int, 0, most)
	b.factors = make([]Elem, 0, min(most, panelRows))
	for lo := 0; lo < m.rows && b.rank < most; lo += panelRows {
		count, full := min(panelRows, m.rows-lo), b.rank/panelRows
		b.load(m.data[lo*m.cols:], count)
		b.reduce(b.work, count, b.panels[:full])
		for i := 0; i < count && b.rank < most; i++ {
			if b.insert(b.work[i*b.stride:][:b.stride], full, m.rows-lo-i) {
				independent = append(independent, lo+i)
			}
		}
	}
	return b, independent
}

// IndependentRows returns, in order, the rows that are not combinations of earlier ones.
func (m *Matrix) IndependentRows() []int {
	_, independent := m.eliminate(false)
	return independent
}

// Rank returns the dimension of the span of the rows.
func (m *Matrix) Rank() int { return len(m.IndependentRows()) }

// Express returns the x with x*m = target that uses only the IndependentRows of
// m, or false if a row of target is outside their span.
func (m *Matrix) Express(target *Matrix) (x *Matrix, ok bool) {
	m.mustFit("Express", target, m.cols == target.cols)
	b, independent := m.eliminate(true)
	return b.express(target, independent, m.rows)
}

// express is Express, given the recorded elimination of a matrix of rows rows.
func (b *Basis) express(target *Matrix, independent []int, rows int) (x *Matrix, ok bool) {
	x = b.f.NewMatrix(target.rows, rows)
	for lo := 0; lo < target.rows; lo += panelRows {
		count := min(panelRows, target.rows-lo)
		b.load(target.data[lo*b.cols:], count)
		b.reduce(b.work, count, b.panels)
		for i := range count {
			reduced, out := b.work[i*b.stride:], x.Row(lo+i)
			if leadingZeros(reduced[:b.cols]) < b.cols {
				return nil, false
			}
			for j, row := range independent {
				out[row] = reduced[b.cols+j]
			}
		}
	}
	return x, true
}

// Inverse returns the inverse, or false if m is singular or not square.
func (m *Matrix) Inverse() (*Matrix, bool) {
	if m.rows != m.cols {
		return nil, false
	}
	return m.Express(m.f.Identity(m.rows))
}

// NullSpace returns a basis of the rows v with m*v^T = 0. Each is 1 at a column
// of m that depends on earlier columns, and 0 at the other such columns.
func (m *Matrix) NullSpace() *Matrix {
	t := m.Transpose()
	b, independent := t.eliminate(true)
	var dependent []int
	for j := range m.cols {
		if next := j - len(dependent); next == len(independent) || independent[next] != j {
			dependent = append(dependent, j)
		}
	}
	x, _ := b.express(t.PickRows(dependent), independent, m.cols)
	null := m.f.NewMatrix(x.rows, x.cols)
	m.f.AddScaled(null.data, x.data, m.f.Neg(1))
	for i, j := range dependent {
		null.Set(i, j, 1)
	}
	return null
}
