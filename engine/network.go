package engine

import (
	"math"
	"slices"

	"github.com/regensim/regensim/topology"
)

// network shares links, disks and processors among the flows that use them.
type network struct {
	graph *topology.Graph
	// resources are those used so far. index has, for each key, 1 + the place
	// of its resource, or 0. The keys are the arcs, then two for each vertex.
	resources []resource
	index     []int32
	flows     []*flow
	// stale says that flows came or went since their rates were set.
	stale bool

	// busy lists the resources that have flows, and places where each stands in it.
	busy, places []int32

	ended, spare []*flow
	claims       []claim
	contested    []int32
}

type resource struct {
	key      int
	capacity float64
	flows    []*flow
	// narrows counts the flows for which it is the narrowest.
	narrows int32
	carried Amount
}

// flow is one slice of one step, while it uses resources.
type flow struct {
	owner stepRef
	// uses are its resources, of which narrowest is the last with the least capacity.
	uses       []int32
	narrowest  int32
	bytes      int64
	start      float64
	left, rate float64
}

type device int

const (
	disk device = iota
	processor
)

func (n *network) reset(g *topology.Graph) {
	for i := range n.resources {
		n.index[n.resources[i].key] = 0
	}
	if keys := 2*g.EdgeCount() + 2*g.Len(); keys > len(n.index) {
		n.index = make([]int32, keys)
	}
	n.graph, n.resources, n.flows = g, n.resources[:0], n.flows[:0]
	n.busy, n.places = n.busy[:0], n.places[:0]
}

func (n *network) link(a topology.Arc) *resource { return &n.resources[n.index[a]-1] }

func (n *network) newFlow(owner stepRef, start float64, bytes int64) *flow {
	var f *flow
	if last := len(n.spare) - 1; last >= 0 {
		f, n.spare = n.spare[last], n.spare[:last]
	} else {
		f = new(flow)
	}
	*f = flow{owner: owner, uses: f.uses[:0], bytes: bytes, start: start, left: float64(bytes)}
	n.flows, n.stale = append(n.flows, f), true
	return f
}

// open makes the resource with this key.
func (n *network) open(key int, capacity float64) {
	n.resources = slices.Grow(n.resources, 1)[:len(n.resources)+1]
	r := &n.resources[len(n.resources)-1]
	*r = resource{key: key, capacity: capacity, flows: r.flows[:0]}
	n.index[key], n.places = int32(len(n.resources)), append(n.places, 0)
}

func (n *network) use(f *flow, key int) {
	i := n.index[key] - 1
	r := &n.resources[i]
	if len(f.uses) == 0 || r.capacity <= n.resources[f.narrowest].capacity {
		if len(f.uses) > 0 {
			n.resources[f.narrowest].narrows--
		}
		f.narrowest = i
		r.narrows++
	}
	if len(r.flows) == 0 {
		n.places[i], n.busy = int32(len(n.busy)), append(n.busy, i)
	}
	f.uses, r.flows = append(f.uses, i), append(r.flows, f)
}

// leave takes a flow off its resources.
func (n *network) leave(f *flow) {
	n.resources[f.narrowest].narrows--
	for _, i := range f.uses {
		r := &n.resources[i]
		last := len(r.flows) - 1
		r.flows[slices.Index(r.flows, f)] = r.flows[last]
		if r.flows = r.flows[:last]; last == 0 {
			moved := n.busy[len(n.busy)-1]
			n.busy[n.places[i]], n.places[moved] = moved, n.places[i]
			n.busy = n.busy[:len(n.busy)-1]
		}
	}
}

func (n *network) addTransfer(owner stepRef, start float64, bytes int64, route []topology.Arc) {
	f := n.newFlow(owner, start, bytes)
	for _, a := range route {
		if n.index[a] == 0 {
			n.open(int(a), n.graph.Bandwidth(a))
		}
		n.use(f, int(a))
	}
}

func (n *network) addWork(owner stepRef, bytes int64, d device, host int32, rate float64) {
	key := 2*n.graph.EdgeCount() + 2*int(host) + int(d)
	if n.index[key] == 0 {
		n.open(key, rate)
	}
	n.use(n.newFlow(owner, 0, bytes), key)
}

// untilNextEnd returns the seconds until a flow is through, or infinity.
func (n *network) untilNextEnd() float64 {
	if n.stale {
		n.shareFairly()
		n.stale = false
	}
	wait := math.Inf(1)
	for _, f := range n.flows {
		if f.left < wait*f.rate {
			wait = f.left / f.rate
		}
	}
	return wait
}

// advance moves every flow on, and removes those that are through. A flow
// within rounding error of its end is through, so that ties stay ties.
func (n *network) advance(seconds float64) []*flow {
	return n.remove(func(f *flow) bool {
		f.left -= float64(f.rate * seconds) // the conversion forbids a fused multiply-add
		return f.left <= 1e-12*float64(f.bytes)
	})
}

// remove takes out the flows that match, and returns them in the order in which
// they began. They are valid until the next advance or remove.
func (n *network) remove(match func(*flow) bool) []*flow {
	n.spare = append(n.spare, n.ended...)
	n.ended = n.ended[:0]
	kept := n.flows[:0]
	for _, f := range n.flows {
		if !match(f) {
			kept = append(kept, f)
			continue
		}
		n.ended, n.stale = append(n.ended, f), true
		n.leave(f)
	}
	n.flows = kept
	return n.ended
}
