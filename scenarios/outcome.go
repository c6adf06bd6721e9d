package scenarios

import (
	"fmt"
	"slices"

	"github.com/regensim/regensim/scenarios/internal/planner"
)

// book adds a finished stage to the result.
func (d *driver) book(w *work) {
	r, stage := d.result, w.stage
	w.check.Owed = append(w.check.Owed, stage.Delivers...)
	r.HelperSymbols += stage.HelperSymbols
	first := d.stages == 0
	d.stages++
	// The paper's bound, and the proof of a tree, are for one repair of a stripe.
	// Another order of its shares, or another method, might move less.
	if len(w.check.Lost) > 1 {
		stage.Bound, stage.Proven = nil, false
	}
	r.Bound, r.Floor = addBound(r.Bound, stage.Bound, first), addBound(r.Floor, stage.Floor, first)
	if r.Tree == "optimal" {
		r.ProvenOptimal = new(stage.Proven && (first || *r.ProvenOptimal))
	}
	if w.method == "" {
		w.method, w.helpers = stage.Method, stage.Helpers
	} else {
		w.helpers = append(w.helpers, slices.DeleteFunc(stage.Helpers, func(h int) bool { return slices.Contains(w.helpers, h) })...)
		if w.method != "decode" || stage.Method != "decode" {
			w.method = "sequential"
		}
	}
	for i := 0; d.rebuilt != nil && i < len(stage.Delivers); i++ {
		d.rebuilt[w.Hosts[stage.Delivers[i]]]++
	}
}

// addBound sums the bounds of stages. There is none unless every stage has one.
func addBound(sum, stage *int64, first bool) *int64 {
	if first || stage == nil {
		return stage
	}
	if sum != nil {
		*sum += *stage
	}
	return sum
}

// bookStripe counts a stripe that is out of flight.
func (d *driver) bookStripe(w *work) {
	r := d.result
	doomed := w.whyLost != ""
	if !doomed {
		r.StripesRepaired++
	} else if r.StripesLost++; r.StripesLost == 1 {
		hosts := homes(d.placer.Hosts(w.Index), w.missing)
		r.Missing = names(d.task.graph, hosts)
		d.notes[d.index].whyLost = fmt.Sprintf("%s; missing are the shares on: %s", w.whyLost, someNames(d.task.graph, hosts))
	}
	if d.Stripes == 1 {
		r.Helpers = names(d.task.graph, w.helpers)
		if d.anywhere && !doomed {
			r.RebuiltOn = names(d.task.graph, homes(w.Hosts, w.check.Lost))
		}
	}
	if w.Only != nil && !doomed && d.err == nil && len(w.helpers) < len(w.Only) {
		d.err = d.source.Place("repair", "helpers").Errorf("repair.helpers lists %d vertices, but the code uses just %d of them; list only: %s",
			len(w.Only), len(w.helpers), someNames(d.task.graph, w.helpers))
	}
	if r.Method == "" {
		r.Method = w.method
	} else if w.method != "" && w.method != r.Method {
		r.Method = "mixed"
	}
}

func homes(hosts, shares []int) []int {
	out := make([]int, len(shares))
	for i, share := range shares {
		out[i] = hosts[share]
	}
	return out
}

// tooFew words the lack of helpers as a fault in the scenario.
func (d *driver) tooFew(w *work, short *planner.ShortError) error {
	g := d.task.graph
	need := fmt.Sprintf("%d can be reached and %d are needed", short.Cause.Have, short.Cause.Need)
	if required := short.Cause.Required; len(required) > 0 {
		need = "the code cannot do without the shares on: " + someNames(g, homes(w.Hosts, required))
	} else if short.Cause.Have >= short.Cause.Need {
		need = fmt.Sprintf("the %d that can be reached do not serve", short.Cause.Have)
	}
	if w.Only != nil {
		return d.source.Place("repair", "helpers").Errorf("too few helpers in repair.helpers for the vertex %q: %s; list more, or remove the key", g.Name(short.Root), need)
	}
	cutOff := someNames(g, homes(w.Hosts, slices.DeleteFunc(short.Missing, func(share int) bool { return slices.Contains(w.Lost, share) })))
	if d.name == "retrieval" {
		return d.source.Place("retrieval", "collector").Errorf(
			"too few shares for the collector: %s; out of reach are those on: %s. Link it to their part of the network too, or lower k", need, cutOff)
	}
	fix := "Place the shares in one connected part, or lower d"
	if d.options.Method != "decode" && short.Cause.Have >= d.params.K {
		fix += ", or set repair.method to decode"
	}
	return d.source.Place("repair", "failed").Errorf("too few helpers for the vertex %q: %s; out of reach are the shares on: %s. %s", g.Name(short.Root), need, cutOff, fix)
}
