package engine

import "math"

// claim is a resource while rates are being set.
type claim struct {
	resource int32
	// unset counts its flows that have no rate yet, and free is the capacity left for them.
	unset int32
	free  float64
}

// shareFairly gives every flow its max-min fair rate by progressive filling
// (Bertsekas and Gallager, "Data Networks"): the resource that offers its flows
// the least is a bottleneck, so they get just that, and the rest is shared again.
func (n *network) shareFairly() {
	n.claims = append(n.claims[:0], make([]claim, len(n.busy))...)
	claims, contested := n.claims, n.contested[:0]
	for _, f := range n.flows {
		f.rate = 0
	}
	for i, at := range n.busy {
		r := &n.resources[at]
		// A resource with one flow binds it only if it is that flow's narrowest.
		if len(r.flows) > 1 || r.narrows > 0 {
			claims[i] = claim{at, int32(len(r.flows)), r.capacity}
			contested = append(contested, int32(i))
		}
	}
	for n.contested = contested; len(contested) > 0; {
		least, kept := math.Inf(1), contested[:0]
		for _, i := range contested {
			if c := &claims[i]; c.unset > 0 {
				if c.free < least*float64(c.unset) {
					least = c.free / float64(c.unset)
				}
				kept = append(kept, i)
			}
		}
		contested = kept
		tied := least * (1 + 1e-13)
		for _, i := range contested {
			if c := &claims[i]; c.unset > 0 && c.free <= tied*float64(c.unset) {
				n.saturate(&n.resources[c.resource], least)
			}
		}
	}
}

// saturate gives the rate to the flows of r that have none yet.
func (n *network) saturate(r *resource, rate float64) {
	claims, places := n.claims, n.places
	for _, f := range r.flows {
		if f.rate != 0 {
			continue
		}
		f.rate = rate
		for _, i := range f.uses {
			c := &claims[places[i]]
			c.free -= rate
			c.unset--
		}
	}
}
