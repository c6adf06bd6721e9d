package scenarios

import (
	"slices"

	"github.com/regensim/regensim/scenarios/internal/placement"
	"github.com/regensim/regensim/topology"
)

// findHomes makes sure that each lost share has a working host to be rebuilt on,
// within the given hosts unless that is nil. It gives up on the other shares.
func (d *desk) findHomes(w *work, down topology.Outage, within map[int]bool) {
	unfit := func(h int) bool { return slices.Contains(down.Vertices, h) || within != nil && !within[h] }
	taken := func(h int) bool { return unfit(h) || slices.Contains(w.Hosts, h) }
	w.Lost = slices.DeleteFunc(w.Lost, func(share int) bool {
		if !unfit(w.Hosts[share]) {
			return false
		}
		if d.anywhere {
			if h, ok := placement.Spare(d.graph, uint64(d.setting.Seed), w.Index, share, taken); ok {
				w.Hosts[share] = h
				return false
			}
		}
		// Its host keeps it out of every later plan.
		w.abandoned = append(w.abandoned, w.Hosts[share])
		w.doom([]int{share}, "no working host is in reach to rebuild a share on")
		return true
	})
}

// mainland returns the hosts of the connected part that has most of the stripe's
// surviving shares.
func (d *desk) mainland(w *work, down topology.Outage) map[int]bool {
	var survivors []int
	for share, h := range w.Hosts {
		if !slices.Contains(w.Lost, share) && !slices.Contains(down.Vertices, h) {
			survivors = append(survivors, h)
		}
	}
	search, best, most := topology.NewSearch(d.graph), map[int]bool{}, 0
	for len(survivors) > most {
		part := map[int]bool{survivors[0]: true}
		search.Run(survivors[0], down, func(h int) bool {
			part[h] = true
			return true
		})
		before := len(survivors)
		survivors = slices.DeleteFunc(survivors, func(h int) bool { return part[h] })
		if held := before - len(survivors); held > most {
			best, most = part, held
		}
	}
	return best
}
