// Package placement puts the shares of each stripe on hosts. A stripe's hosts
// depend only on the seed and its number, so none has to be stored.
package placement

import (
	"math/bits"
	"slices"

	"github.com/regensim/regensim/internal/seeded"
	"github.com/regensim/regensim/topology"
)

// Placer places stripes. It is for one goroutine.
type Placer struct {
	n     int
	seed  uint64
	fixed []int
	// deck holds the hosts, rack by rack, and from index order on the racks' numbers.
	// A stripe shuffles parts of it, and swaps records how, so that it can be put back.
	deck  []int32
	order int32
	racks []rack
	swaps [][2]int32
	hosts []int
}

// rack is deck[first:end].
type rack struct{ first, end int32 }

// Fixed puts share i of every stripe on hosts[i].
func Fixed(hosts []int) *Placer { return &Placer{n: len(hosts), fixed: hosts} }

// Random puts each stripe on n hosts, any n being as likely as any other.
func Random(g *topology.Graph, n int, seed uint64) *Placer {
	return drawing([][]int32{g.Hosts()}, n, seed)
}

// Spread deals each stripe's shares to the racks in turn, in a random order of
// racks and to a random host in each. A host in no rack is a rack by itself.
func Spread(g *topology.Graph, n int, seed uint64) *Placer {
	groups := make([][]int32, g.Racks())
	for _, h := range g.Hosts() {
		if rack := g.Rack(int(h)); rack >= 0 {
			groups[rack] = append(groups[rack], h)
		} else {
			groups = append(groups, []int32{h})
		}
	}
	return drawing(slices.DeleteFunc(groups, func(hosts []int32) bool { return len(hosts) == 0 }), n, seed)
}

func drawing(groups [][]int32, n int, seed uint64) *Placer {
	source := seeded.Source(seed, "placement")
	p := &Placer{n: n, seed: source.Uint64()}
	for _, hosts := range groups {
		first := int32(len(p.deck))
		p.deck = append(p.deck, hosts...)
		p.racks = append(p.racks, rack{first, int32(len(p.deck))})
	}
	p.order = int32(len(p.deck))
	for i := range groups {
		p.deck = append(p.deck, int32(i))
	}
	return p
}

// Clone returns a Placer for another goroutine.
func (p *Placer) Clone() *Placer {
	return &Placer{n: p.n, seed: p.seed, fixed: p.fixed, deck: slices.Clone(p.deck), order: p.order, racks: p.racks}
}

// Varies reports whether stripes may lie on different hosts.
func (p *Placer) Varies() bool { return p.fixed == nil }

// Hosts returns the host of each share. The slice is read only, and valid until
// the next call. The graph must have at least n hosts.
func (p *Placer) Hosts(stripe int) []int {
	if p.fixed != nil {
		return p.fixed
	}
	// A recovery draws millions of times, so the generator is a scrambled counter.
	deck, swaps, hosts, counter := p.deck, p.swaps[:0], p.hosts[:0], seeded.Mix(p.seed+uint64(stripe))
	pick := func(from, end int32) int32 {
		counter++
		offset, _ := bits.Mul64(seeded.Mix(counter), uint64(end-from))
		return from + int32(offset)
	}
	// swap is a step of a Fisher-Yates shuffle.
	swap := func(a, b int32) {
		deck[a], deck[b] = deck[b], deck[a]
		swaps = append(swaps, [2]int32{a, b})
	}
	chosen := deck[p.order:][:min(p.n, len(p.racks))]
	for i := range int32(len(chosen)) {
		swap(p.order+i, pick(p.order+i, int32(len(deck))))
	}
	for round := int32(0); len(hosts) < p.n; round++ {
		again := len(chosen) < p.n // else no rack is drawn from twice
		for _, i := range chosen {
			if r := p.racks[i]; r.first+round < r.end && len(hosts) < p.n {
				drawn := pick(r.first+round, r.end)
				if hosts = append(hosts, int(deck[drawn])); again {
					swap(r.first+round, drawn)
				}
			}
		}
	}
	// Undoing the shuffles keeps a stripe independent of those placed before it.
	for i := len(swaps) - 1; i >= 0; i-- {
		a, b := swaps[i][0], swaps[i][1]
		deck[a], deck[b] = deck[b], deck[a]
	}
	p.swaps, p.hosts = swaps, hosts
	return hosts
}

// Spare draws a host for rebuilding a share of a stripe, among those that are
// not taken. It returns false if there is none.
func Spare(g *topology.Graph, seed uint64, stripe, share int, taken func(host int) bool) (int, bool) {
	hosts, random := g.Hosts(), seeded.New(seed, "replacement", stripe, share)
	for range 32 {
		if h := int(hosts[random.IntN(len(hosts))]); !taken(h) {
			return h, true
		}
	}
	free := slices.DeleteFunc(slices.Clone(hosts), func(h int32) bool { return taken(int(h)) })
	if len(free) == 0 {
		return 0, false
	}
	return int(free[random.IntN(len(free))]), true
}
