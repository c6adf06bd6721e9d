package engine

import "math"

// shareFairly gives every flow its max-min fair rate by progressive filling
// (Bertsekas and Gallager, "Data Networks"): the resource that offers its flows
// the least is a bottleneck, so they get just that, and the rest is shared again.
func (n *network) shareFairly() {
	contested := n.contested[:0]
	for _, f := range n.flows {
		f.rate = 0
		for _, i := range f.uses {
			if r := &n.resources[i]; r.unset == 0 {
				r.free, r.unset = r.capacity, int32(len(r.flows))
				contested = append(contested, r)
			}
		}
	}
	n.contested = contested
	for len(contested) > 0 {
		least, kept := math.Inf(1), contested[:0]
		for _, r := range contested {
			if r.unset > 0 {
				if r.offers = r.free / float64(r.unset); r.offers < least {
					least = r.offers
				}
				kept = append(kept, r)
			}
		}
		contested = kept
		for _, r := range contested {
			if r.offers <= least*(1+1e-13) {
				n.saturate(r, least)
			}
		}
	}
}

// saturate gives the rate to the flows of r that have none yet.
func (n *network) saturate(r *resource, rate float64) {
	for _, f := range r.flows {
		if f.rate != 0 {
			continue
		}
		f.rate = rate
		for _, i := range f.uses {
			n.resources[i].free -= rate
			n.resources[i].unset--
		}
	}
}
