// Package placement puts the shares of each stripe on hosts. A stripe's hosts
// depend only on the seed and its number, so none has to be stored.
package placement

import (
	"math/rand/v2"
	"slices"

	"github.com/regensim/regensim/internal/seeded"
	"github.com/regensim/regensim/topology"
)

// Placer places stripes. It is for one goroutine.
type Placer struct {
	n     int
	seed  uint64
	fixed []int
	// groups are the hosts, rack by rack; order is a permutation of the groups,
	// and taken counts the hosts drawn from each for the current stripe.
	groups [][]int32
	order  []int32
	taken  []int32

	source rand.PCG
	random *rand.Rand
	swaps  []swap
	hosts  []int
}

type swap struct{ a, b *int32 }

// Fixed puts share i of every stripe on hosts[i].
func Fixed(hosts []int) *Placer { return &Placer{n: len(hosts), fixed: hosts} }

// Random puts each stripe on n hosts, any n being as likely as any other.
func Random(g *topology.Graph, n int, seed uint64) *Placer {
	return drawing([][]int32{slices.Clone(g.Hosts())}, n, seed)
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
	p := &Placer{n: n, seed: seed, groups: groups, taken: make([]int32, len(groups))}
	p.random = rand.New(&p.source)
	for i := range groups {
		p.order = append(p.order, int32(i))
	}
	return p
}

// Varies reports whether stripes may lie on different hosts.
func (p *Placer) Varies() bool { return p.fixed == nil }

// Hosts returns the host of each share. The slice is read only, and valid until
// the next call. The graph must have at least n hosts.
func (p *Placer) Hosts(stripe int) []int {
	if p.fixed != nil {
		return p.fixed
	}
	p.source = seeded.Source(p.seed, "placement", stripe)
	p.hosts = p.hosts[:0]
	racks := min(p.n, len(p.order))
	for i := range racks {
		p.taken[p.draw(p.order, i)] = 0
	}
	for len(p.hosts) < p.n {
		for _, rack := range p.order[:racks] {
			if taken := int(p.taken[rack]); taken < len(p.groups[rack]) && len(p.hosts) < p.n {
				p.hosts = append(p.hosts, int(p.draw(p.groups[rack], taken)))
				p.taken[rack]++
			}
		}
	}
	// Undoing the shuffles keeps a stripe independent of those placed before it.
	for _, s := range slices.Backward(p.swaps) {
		*s.a, *s.b = *s.b, *s.a
	}
	p.swaps = p.swaps[:0]
	return p.hosts
}

// draw does step i of a Fisher-Yates shuffle, and returns the entry drawn.
func (p *Placer) draw(list []int32, i int) int32 {
	j := i + p.random.IntN(len(list)-i)
	list[i], list[j] = list[j], list[i]
	p.swaps = append(p.swaps, swap{&list[i], &list[j]})
	return list[i]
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
