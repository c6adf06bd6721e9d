package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/regensim/regensim/topology"
)

// Amount is a number of symbols, and their size with any overhead.
type Amount struct{ Symbols, Bytes int64 }

// add saturates, so that a sum too large to hold cannot pass for a small one.
func (a *Amount) add(b Amount) {
	a.Symbols += b.Symbols
	a.Bytes += min(b.Bytes, math.MaxInt64-a.Bytes)
}

// cut returns the first bytes of a, with the whole symbols among them.
func (a Amount) cut(bytes int64) Amount {
	if bytes >= a.Bytes {
		return a
	}
	return Amount{int64(float64(a.Symbols) * float64(bytes) / float64(a.Bytes)), bytes}
}

// Traffic adds up what jobs did.
type Traffic struct {
	// Links counts a message on every link that it crosses, CrossRack once if it
	// goes between hosts of different racks, and Read what came from disks.
	Links, CrossRack, Read Amount
	// Transfers counts messages, or their slices.
	Transfers int64
}

// LinkTraffic is what crossed one link in one direction.
type LinkTraffic struct {
	Link topology.Arc
	Amount
}

// Total returns the traffic of the jobs that have ended.
func (e *Engine) Total() Traffic { return e.total }

// Links returns their traffic on each link that had any, in the order of arcs.
func (e *Engine) Links() []LinkTraffic {
	var links []LinkTraffic
	for i := range e.net.resources {
		if r := &e.net.resources[i]; r.carried != (Amount{}) {
			links = append(links, LinkTraffic{topology.Arc(r.key), r.carried})
		}
	}
	slices.SortFunc(links, func(a, b LinkTraffic) int { return cmp.Compare(a.Link, b.Link) })
	return links
}

// count books what an ended job has moved. A message or a read that was cut
// short counts as far as it got.
func (e *Engine) count(j *Job) Traffic {
	var t Traffic
	g := e.model.Graph
	for i := range j.plan.steps {
		s, at := &j.plan.steps[i], &j.state[i]
		if s.kind == read && at.begun > 0 {
			whole := Amount{int64(s.work), e.model.bytes(s.work)}
			if j.aborted && e.model.Disk > 0 {
				whole = whole.cut(at.moved)
			}
			t.Read.add(whole)
		}
		if s.kind != send || at.moved == 0 {
			continue
		}
		sent := Amount{int64(s.rows), at.moved}
		if j.aborted {
			sent = Amount{int64(s.rows), e.model.wireBytes(s.rows)}.cut(at.moved)
		}
		for _, a := range s.route {
			e.net.link(a).carried.add(sent)
			t.Links.add(sent)
		}
		if from, to := g.Rack(int(s.from)), g.Rack(int(s.host)); from != to && from >= 0 && to >= 0 {
			t.CrossRack.add(sent)
		}
	}
	e.total.Links.add(t.Links)
	e.total.CrossRack.add(t.CrossRack)
	e.total.Read.add(t.Read)
	return t
}
