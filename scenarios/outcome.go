package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/units"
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
	if w.doomed {
		r.StripesLost++
	} else {
		r.StripesRepaired++
	}
	if d.Stripes == 1 {
		r.Helpers = names(d.task.graph, w.helpers)
		if d.anywhere && !w.doomed {
			r.RebuiltOn = names(d.task.graph, homes(w.Hosts, w.check.Lost))
		}
	}
	if w.Only != nil && !w.doomed && d.err == nil && len(w.helpers) < len(w.Only) {
		d.err = d.source.Place("repair", "helpers").Errorf("repair.helpers lists %d vertices, but the code uses just %d of them; list only: %s",
			len(w.Only), len(w.helpers), someNames(d.task.graph, w.helpers))
	}
	if r.Method == "" {
		r.Method = w.method
	} else if w.method != "" && w.method != r.Method {
		r.Method = "mixed"
	}
}

// doom marks a stripe as lost, and keeps the reason for the first such.
func (d *driver) doom(w *work, missing []int, why string) {
	w.doomed = true
	if notes := &d.notes[d.index]; notes.whyLost == "" {
		hosts := homes(d.placer.Hosts(w.Index), missing)
		d.result.Missing = names(d.task.graph, hosts)
		notes.whyLost = fmt.Sprintf("%s; missing are the shares on: %s", why, someNames(d.task.graph, hosts))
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

// label names a result in a message.
func (r *Result) label() string {
	if r.Task == "retrieval" {
		return r.Strategy + " retrieval"
	}
	return fmt.Sprintf("%s repair of %s on the %s tree", r.Strategy, strings.Join(r.Failed, ", "), r.Tree)
}

// judge says of each result whether its bytes were right, once all are carried.
func (x *session) judge(cases []runCase) {
	corrupted := false
	for i := range x.notes {
		r, n := &x.report.Results[i], &x.notes[i]
		r.WrongSymbols, r.CorruptedBytes = n.Wrong, n.Corrupted
		r.Verified = n.Checked > 0 && n.Wrong == 0 && n.Undecoded == 0 && r.StripesLost == 0
		corrupted = corrupted || n.Corrupted > 0
		switch {
		case n.Undecoded > 0:
			x.failf("%s: a link corrupted more than its code corrects, so a hop could not decode; at noise.rate %g the code must correct that fraction, and none corrects 0.5",
				r.label(), x.Noise.Rate)
		case n.Wrong > 0:
			x.failf("%s: %d of the %d rebuilt symbols are wrong", r.label(), n.Wrong, n.Checked)
		}
		switch {
		case r.StripesLost > 0 && x.Stripes == 1:
			x.failf("%s: the data could not be rebuilt: %s", r.label(), n.whyLost)
		case r.StripesLost > 0:
			x.failf("%s: %d of %d stripes could not be rebuilt; in the first, %s", r.label(), r.StripesLost, r.StripesLost+r.StripesRepaired, n.whyLost)
		}
	}
	x.warnOfNoEffect(cases[0].task, corrupted)
}

// warnOfNoEffect says which troubles of the scenario did not show in its results.
func (x *session) warnOfNoEffect(t *task, corrupted bool) {
	for _, f := range t.faults {
		if !f.happened {
			x.warnf("the fault at %s changed nothing, since every repair had ended by then", units.FormatDuration(f.at))
		}
	}
	if symbol := x.report.ShareSize / int64(x.params.L); t.links != nil && t.links.Channel != nil && !t.links.Channel.Repaired() && x.report.Carried < symbol {
		x.warnf("only %s of each symbol's %s met the noise, so `verified` and `wrong_symbols` may miss damage; set data.carry to all",
			units.FormatSize(float64(x.report.Carried)), units.FormatSize(float64(symbol)))
	}
	if flip := x.Noise.Flip; flip != nil && !corrupted {
		x.warnf("noise.flip changed nothing, since no message went from %q to %q", flip[0].Name, flip[1].Name)
	}
}

func (w *world) failf(format string, args ...any) {
	w.report.Failures = append(w.report.Failures, fmt.Sprintf(format, args...))
}
