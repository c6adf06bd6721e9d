package placement

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/topology"
)

// Survey is what a look over every stripe found.
type Survey struct {
	// Holds says, for each vertex, whether it holds a share of some stripe.
	Holds []bool
	// Fragile counts the stripes that the loss of one rack would destroy. In the
	// first of them, the rack of the host Example holds Shares shares.
	Fragile, Example, Shares int
	// spared has a bit for each stripe that has no share on a watched host.
	spared []uint64
}

// Spares reports whether a stripe is known to have no share on a watched host.
func (s *Survey) Spares(stripe int) bool {
	return s.spared != nil && s.spared[stripe/64]>>(stripe%64)&1 != 0
}

// Survey looks over the stripes, on all cores if they are many. It notes which of
// them lie on the watched hosts, if there are any.
func (p *Placer) Survey(ctx context.Context, g *topology.Graph, c codes.Code, stripes int, watched []int) (*Survey, error) {
	if !p.Varies() {
		s := p.survey(ctx, newRisk(g, c), 0, 1, nil, nil)
		s.Fragile *= stripes
		return s, nil
	}
	var spared []uint64
	var watch []bool
	if len(watched) > 0 {
		spared, watch = make([]uint64, (stripes+63)/64), make([]bool, g.Len())
		for _, h := range watched {
			watch[h] = true
		}
	}
	// A part has whole words of spared, and enough stripes to be worth a goroutine.
	size := max((stripes/runtime.GOMAXPROCS(0)+64)/64*64, 1<<14)
	parts := make([]*Survey, (stripes+size-1)/size)
	var group sync.WaitGroup
	for i := range parts {
		group.Go(func() {
			parts[i] = p.Clone().survey(ctx, newRisk(g, c), i*size, min((i+1)*size, stripes), watch, spared)
		})
	}
	group.Wait()
	s := parts[0]
	for _, part := range parts[1:] {
		for v, holds := range part.Holds {
			s.Holds[v] = s.Holds[v] || holds
		}
		if s.Fragile == 0 {
			s.Example, s.Shares = part.Example, part.Shares
		}
		s.Fragile += part.Fragile
	}
	return s, ctx.Err()
}

func (p *Placer) survey(ctx context.Context, r *risk, first, end int, watch []bool, spared []uint64) *Survey {
	s := &Survey{Holds: make([]bool, r.graph.Len()), spared: spared}
	// With a rack for every share, there is no need to count.
	safe := p.Varies() && len(p.racks) >= p.n && r.safe >= 1
	for stripe := first; stripe < end && (stripe%4096 != 4095 || ctx.Err() == nil); stripe++ {
		hosts, watched := p.Hosts(stripe), watch == nil
		for _, h := range hosts {
			s.Holds[h] = true
			watched = watched || watch[h]
		}
		if !watched {
			spared[stripe/64] |= 1 << (stripe % 64)
		}
		if safe {
			continue
		}
		if host, shares := r.fatalRack(hosts); shares > 0 {
			if s.Fragile++; s.Fragile == 1 {
				s.Example, s.Shares = host, shares
			}
		}
	}
	return s
}

// risk decides whether a stripe survives the loss of a rack.
type risk struct {
	graph *topology.Graph
	code  codes.Code
	// Any loss of up to safe shares is survived, and none of more than hopeless.
	safe, hopeless int
	count          []int
	decided        map[string]bool
}

func newRisk(g *topology.Graph, c codes.Code) *risk {
	p := c.Params()
	r := &risk{graph: g, code: c, safe: p.N - p.K, hopeless: p.N - p.K, count: make([]int, g.Racks())}
	if t, ok := c.(codes.Tolerant); ok {
		r.safe, r.hopeless, r.decided = t.Tolerance(), p.N-(p.M+p.L-1)/p.L, map[string]bool{}
	}
	return r
}

// fatalRack returns a host in a rack whose loss destroys the stripe, and the
// number of shares in that rack, which is 0 if there is no such rack.
func (r *risk) fatalRack(hosts []int) (host, shares int) {
	if len(r.count) < 2 {
		return 0, 0 // a single rack is no choice of the placement's
	}
	for _, h := range hosts {
		if rack := r.graph.Rack(h); rack >= 0 {
			r.count[rack]++
		}
	}
	for _, h := range hosts {
		rack := r.graph.Rack(h)
		if rack < 0 {
			continue
		}
		if n := r.count[rack]; shares == 0 && n > r.safe && (n > r.hopeless || !r.survives(hosts, rack)) {
			host, shares = h, n
		}
		r.count[rack] = 0
	}
	return host, shares
}

func (r *risk) survives(hosts []int, rack int) bool {
	var rest []int
	for share, h := range hosts {
		if r.graph.Rack(h) != rack {
			rest = append(rest, share)
		}
	}
	key := fmt.Sprint(rest)
	ok, known := r.decided[key]
	if !known {
		_, err := codes.Retrieve(r.code, slices.Clip(rest), false)
		ok = err == nil
		if len(r.decided) < 1<<16 {
			r.decided[key] = ok
		}
	}
	return ok
}
