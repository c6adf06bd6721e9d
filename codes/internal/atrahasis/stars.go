package atrahasis

import (
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/seeded"
)

// origin is where the star vectors of a code come from.
type origin int

const (
	// none: the field is too small.
	none origin = iota
	// proven: x = (1, a, a², …) if d = k, which is a Reed–Solomon code; and
	// x = (1, a^(k−1)), y = (1, a, a², …) if t = 2 (Lemmas 17 and 18).
	proven
	// printed: the (9,5,6,6) code over GF(16) of §5.1, or a part of it.
	printed
	// searched: drawn again and again until every helper set has passed.
	searched
	// drawn: drawn once from a large field. Each helper set is checked when it is used.
	drawn
)

const (
	// A draw over GF(q) fails for about one helper set in q, so a search through s
	// sets takes about e^(s/q) draws. It is undertaken up to s = setsPerElement · q,
	// and searchWork field operations expected in all.
	setsPerElement = 3
	searchWork     = 2e10
	// Likewise a vector misses planesPerElement · q hyperplanes once in e^4 tries.
	planesPerElement = 4
	// mostDraws ends a search. It is hundreds of times the number expected.
	mostDraws = 10000
	// Below smallField, or twice the shares, a field is too crowded for those odds.
	smallField = 32
	// largeField is the least order from which unchecked star vectors are drawn.
	largeField = 1 << 15
)

func (s shape) serves() func(order int) bool {
	cost := s.searchCost()
	return func(order int) bool { return s.origin(order, cost) != none }
}

func (s shape) origin(order int, cost searchCost) origin {
	switch {
	case order < s.longN():
		return none
	case s.d == s.k, s.t == 2 && kit.Powers(order, s.longK()-1) >= s.longN():
		return proven
	case order == 16 && !s.exterior && s.longN() <= 9 && s.longK() == 5 && s.t == 3:
		return printed
	}
	if order >= max(smallField, 2*s.longN()) &&
		cost.sets <= min(setsPerElement*order, mostPlanes) && cost.planes <= min(planesPerElement*order, mostPlanes) {
		for range (cost.sets + order - 1) / order {
			cost.work *= 3
		}
		if cost.work <= searchWork {
			return searched
		}
	}
	if order >= largeField {
		return drawn
	}
	return none
}

// searchCost is what one draw takes.
type searchCost struct {
	// sets is the number of helper sets that it must pass, and planes the number of
	// hyperplanes that its last x must avoid.
	sets, planes int
	// work is in field operations.
	work float64
}

func (s shape) searchCost() searchCost {
	systems, pool := 1, s.n
	if s.exterior {
		systems, pool = s.n, s.n-1
	}
	sets := systems * min(subsets.Count(pool, s.d), mostPlanes+1)
	// Elimination is slower on short rows, as if each were longer by this much.
	const overhead = 256
	eliminate := func(rows, cols float64) float64 { return float64(rows * cols * (cols + overhead)) }
	beta := float64(subsets.Count(s.longK()-2, s.t-2))
	minor := float64(min(s.d, pool-s.d)) * beta
	whole := eliminate(float64(pool+s.zeros)*beta, float64(s.d+s.zeros)*beta)
	work := float64(float64(systems)*whole) + float64(float64(sets)*eliminate(minor, minor))
	return searchCost{sets, subsets.Count(s.longN()-1, s.t-1), work}
}

// chooseStars sets the star vectors. They depend on nothing but the parameters.
func (c *code) chooseStars() error {
	f, n := c.F, c.longN()
	from := c.origin(f.Order(), c.searchCost())
	switch {
	case from == proven && c.d == c.k:
		c.x, c.y = f.Vandermonde(kit.Points(f, n), c.t), f.Vandermonde(kit.Points(f, n), c.dimension())
		return nil
	case from == proven:
		powers := f.Vandermonde(kit.PowerPoints(f, n, c.longK()-1), c.longK())
		c.x, c.y = powers.PickCols([]int{0, c.longK() - 1}), powers.PickCols(subsets.Range(0, c.dimension()))
		return nil
	case from == printed:
		points := []gf.Elem{0}
		for _, e := range []int{3, 6, -3, -6, -1, -2, -4, -8} {
			points = append(points, f.Exp(e))
		}
		powers := f.Vandermonde(points[:n], 7)
		c.x, c.y = powers.PickCols([]int{0, 2, 6}), powers.PickCols([]int{0, 1, 3})
		return nil
	}
	// The x cannot be Vandermonde rows as the y are: for t > 2 that makes every
	// system singular.
	r := seeded.New(0, "star vectors")
	for range mostDraws {
		c.x, c.y = drawArc(r, f, n, c.t), f.Vandermonde(distinct(r, f, n), c.dimension())
		if c.x != nil && (from == drawn || c.everySetRepairs()) {
			return nil
		}
	}
	return input.Keyf("field", "field is %d, and %d draws found no star vectors for atrahasis (%d,%d,%d) in it; use 65536",
		f.Order(), mostDraws, c.n, c.k, c.d)
}

// everySetRepairs checks the third condition of Axiom 27 or Axiom 31.
func (c *code) everySetRepairs() bool {
	if !c.exterior {
		return c.everySetSpans(0, subsets.Range(0, c.n))
	}
	for lost := range c.n {
		if !c.everySetSpans(lost, subsets.Complement(c.n, lost)) {
			return false
		}
	}
	return true
}

// everySetSpans reports whether the system of any d shares of the pool is
// invertible. It writes the messages of the others in terms of the first d. To
// exchange j of those for j others then keeps the rank just if a minor of j × j
// blocks is invertible, which is a far smaller matrix than the system.
func (c *code) everySetSpans(lost int, pool []int) bool {
	beta, others := c.P.Beta, len(pool)-c.d
	inverse, ok := c.system(lost, pool[:c.d]).Inverse()
	if !ok || others == 0 {
		return ok
	}
	parity := c.system(lost, pool[c.d:]).Mul(inverse)
	lines := func(blocks []int) []int {
		var all []int
		for _, b := range blocks {
			all = append(all, subsets.Range((c.zeros+b)*beta, (c.zeros+b+1)*beta)...)
		}
		return all
	}
	for j := 1; j <= min(others, c.d); j++ {
		for in := range subsets.All(others, j) {
			rows := parity.PickRows(lines(in))
			for out := range subsets.All(c.d, j) {
				if rows.PickCols(lines(out)).Rank() < j*beta {
					return false
				}
			}
		}
	}
	return true
}
