package advise

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/regensim/regensim/internal/units"
)

// rounded keeps six digits, so that the order of a sum cannot break a tie.
func rounded(x float64) float64 { return units.Round(x, 6) }

// Ties reports whether c and d are equal in all that decides the frontier.
func (c Candidate) Ties(d Candidate) bool {
	return c.Overhead == d.Overhead && c.Traffic == d.Traffic && c.Seconds == d.Seconds && c.Survives == d.Survives
}

func (c Candidate) beats(d Candidate) bool {
	return c.Survives >= d.Survives && c.Overhead <= d.Overhead && c.Traffic <= d.Traffic && c.Seconds <= d.Seconds && !c.Ties(d)
}

// rank sorts the candidates and marks the frontier. Of those that tie, the one
// with the smallest l comes first, and then the one that was tried first.
func rank(candidates []Candidate) {
	slices.SortStableFunc(candidates, func(c, d Candidate) int {
		return cmp.Or(cmp.Compare(c.Overhead, d.Overhead), cmp.Compare(c.Traffic, d.Traffic), cmp.Compare(c.Seconds, d.Seconds),
			cmp.Compare(d.Survives, c.Survives), c.Code.L.Cmp(d.Code.L))
	})
	for i, c := range candidates {
		candidates[i].Frontier = !slices.ContainsFunc(candidates, func(d Candidate) bool { return d.beats(c) })
	}
}

// choose marks the best of the ranked candidates that are as safe as the
// baseline and small enough, and returns it with the rule in words.
func choose(candidates []Candidate, baseline Candidate, o Options) (*Candidate, string) {
	room, limit := baseline.Overhead, "no more than Reed-Solomon"
	if o.MaxOverhead > room {
		room, limit = rounded(o.MaxOverhead), fmt.Sprintf("at most %g times the file", o.MaxOverhead)
	}
	goal, better := "the least traffic, then the least time", func(c, d *Candidate) bool {
		return cmp.Or(cmp.Compare(c.Traffic, d.Traffic), cmp.Compare(c.Seconds, d.Seconds)) < 0
	}
	if o.Fastest {
		goal, better = "the least time, then the least traffic", func(c, d *Candidate) bool {
			return cmp.Or(cmp.Compare(c.Seconds, d.Seconds), cmp.Compare(c.Traffic, d.Traffic)) < 0
		}
	}
	var best *Candidate
	for i := range candidates {
		c := &candidates[i]
		if c.Survives >= baseline.Survives && c.Overhead <= room && (best == nil || better(c, best)) {
			best = c
		}
	}
	best.Chosen = true // the baseline is always eligible
	return best, fmt.Sprintf("%s, among the candidates that survive any %d of the shares being lost and store %s", goal, baseline.Survives, limit)
}
