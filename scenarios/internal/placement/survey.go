package placement

import (
	"context"
	"fmt"
	"slices"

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
}

// Survey looks over the stripes.
func (p *Placer) Survey(ctx context.Context, g *topology.Graph, c codes.Code, stripes int) (Survey, error) {
	s := Survey{Holds: make([]bool, g.Len())}
	alike := 1
	if !p.Varies() {
		stripes, alike = 1, stripes
	}
	risk := newRisk(g, c)
	for stripe := range stripes {
		if stripe%4096 == 0 && ctx.Err() != nil {
			return s, ctx.Err()
		}
		hosts := p.Hosts(stripe)
		for _, h := range hosts {
			s.Holds[h] = true
		}
		if g.Racks() < 2 {
			continue
		}
		if host, shares := risk.fatalRack(hosts); shares > 0 {
			if s.Fragile == 0 {
				s.Example, s.Shares = host, shares
			}
			s.Fragile += alike
		}
	}
	return s, nil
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
