package cheapest

import (
	"maps"
	"math/bits"
	"slices"
)

// bounds holds costs that no tree can beat.
type bounds struct {
	least int64
	// reaching bounds the trees whose deepest helper is at least that many links
	// from the root, for each depth that has a candidate.
	reaching map[int]int64
}

func (in *instance) bounds() bounds {
	if len(in.Start) == 0 {
		return bounds{}
	}
	b := in.levelBounds()
	b.least = max(b.least, in.chordBound(), in.firstHopBound())
	return b
}

// levelBounds charges each link to the depth of the vertex that it leaves. If m
// helpers lie at some depth and j lie deeper, at least m messages leave that
// depth, and between them they carry all m+j helpers. The cost c is concave, so
// with w the least weight they cost at least
//
//	(m-1) c(w) + c((j+1) w),  or c(j w) if m = 0.
//
// A dynamic programme finds the cheapest way to deal the helpers to the depths.
func (in *instance) levelBounds() bounds {
	d := len(in.Start)
	c := make([]int64, d+1)
	for j := range c {
		c[j] = in.cost(j * in.lightest)
	}
	atDepth := map[int]int{}
	for v := range in.candidateAt {
		atDepth[in.search.Depth(v)]++
	}
	depths := slices.Sorted(maps.Keys(atDepth))
	b := bounds{least: infinite, reaching: map[int]int64{}}
	// paid[j] is the least cost of the depths so far, with j helpers still to place.
	paid := slices.Repeat([]int64{infinite}, d+1)
	paid[d] = 0
	previous := 0
	for _, depth := range depths {
		next := slices.Repeat([]int64{infinite}, d+1)
		for j := 1; j <= d; j++ {
			before := paid[j] + int64(depth-previous-1)*c[j]
			next[j] = min(next[j], before+c[j])
			for m := 1; m <= min(j, atDepth[depth]); m++ {
				next[j-m] = min(next[j-m], before+int64(m-1)*c[1]+c[j-m+1])
			}
		}
		paid, previous, b.reaching[depth] = next, depth, next[0]
	}
	for _, depth := range slices.Backward(depths) {
		b.least = min(b.least, b.reaching[depth])
		b.reaching[depth] = b.least
	}
	return b
}

// chordBound replaces the cost by its chord, which lies below it and makes
// shortest routes the cheapest. It is exact for a linear cost.
func (in *instance) chordBound() int64 {
	if in.heaviest == 0 {
		return 0
	}
	moved := in.leastSum(func(v, weight int) int64 { return int64(in.search.Depth(v)) * int64(weight) })
	hi, lo := bits.Mul64(uint64(moved), uint64(in.cost(in.heaviest)))
	whole, rest := bits.Div64(hi, lo, uint64(in.heaviest))
	return int64(whole + min(rest, 1))
}

// firstHopBound counts each helper's message as far as the nearest other host.
func (in *instance) firstHopBound() int64 {
	return in.leastSum(func(v, weight int) int64 {
		if slices.ContainsFunc(in.g.Neighbors(v), func(u int32) bool { return in.combines(int(u)) }) {
			return in.cost(weight)
		}
		return 2 * in.cost(weight)
	})
}

// combines reports whether v can be a node of a tree.
func (in *instance) combines(v int) bool { return v == in.root || !in.g.IsSwitch(v) }

// leastSum returns the least sum of f over as many candidates as there are helpers.
func (in *instance) leastSum(f func(v, weight int) int64) (sum int64) {
	values := make([]int64, 0, len(in.candidateAt))
	for v, i := range in.candidateAt {
		values = append(values, f(v, in.Weights[i]))
	}
	slices.Sort(values)
	for _, x := range values[:len(in.Start)] {
		sum += x
	}
	return sum
}
