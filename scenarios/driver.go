package scenarios

import (
	"cmp"
	"errors"
	"slices"

	"github.com/regensim/regensim/scenarios/internal/planner"
	"github.com/regensim/regensim/topology"
)

// driver takes one case through the engine: it keeps stripes in flight, starts
// each stage of each, and has them planned again after a fault. A single repair
// is the case of one stripe.
type driver struct {
	*player
	desk
	index  int
	result *Result

	// incoming gives the next stripe that needs work, or nil.
	incoming func() *work
	inFlight []*work
	stages   int
	// reached is the last stripe admitted. The others count stripes, and the
	// shares rebuilt on each host.
	reached, admitted, closed int64
	rebuilt                   map[int]int
	// err stops new work; the engine then runs dry.
	err error
}

func (d *driver) run() error {
	for i := range d.faults {
		f := &d.faults[i]
		d.engine.At(f.at, func() {
			f.happened = true
			d.fault(f.down)
		})
		d.rebuilt = map[int]int{}
	}
	if d.incoming = d.open; d.faults == nil && d.Stripes >= 1024 {
		var stop func()
		d.incoming, stop = d.openAhead()
		defer stop()
	}
	d.admit()
	return cmp.Or(d.engine.Run(d.ctx), d.ctx.Err(), d.err)
}

// admit starts stripes until enough are in flight.
func (d *driver) admit() {
	for d.err == nil && len(d.inFlight) < d.parallel {
		w := d.incoming()
		if w == nil {
			return
		}
		w.check.Tally = &d.notes[d.index].Tally
		d.inFlight, d.reached = append(d.inFlight, w), int64(w.Index)
		d.admitted++
		d.start(w)
	}
}

// start plays the stage that was planned for a stripe, or closes it if there is none.
func (d *driver) start(w *work) {
	if w.err != nil {
		d.refuse(w, w.err)
	}
	if w.stage == nil {
		d.close(w)
		return
	}
	w.check.Plans = append(w.check.Plans, w.stage.Plan)
	w.job = d.engine.Start(w.stage.Plan, func() {
		d.book(w)
		w.Lost = slices.DeleteFunc(w.Lost, func(share int) bool { return slices.Contains(w.stage.Delivers, share) })
		if len(w.Lost) > 0 {
			d.start(d.plan(w))
		} else {
			d.close(w)
		}
		d.admit()
	})
}

// refuse deals with a stage that could not be planned.
func (d *driver) refuse(w *work, err error) {
	var short *planner.ShortError
	switch {
	case d.err != nil:
	case !errors.As(err, &short):
		d.err = locate(d.source, d.name, err)
	case d.plain() || w.Only != nil && len(w.Only) < short.Cause.Need:
		d.err = d.tooFew(w, short)
	default:
		w.doom(short.Missing, short.Error())
	}
}

// fault takes more down, and starts the repairs that needed it afresh.
func (d *driver) fault(down topology.Outage) {
	d.broken.Vertices = append(d.broken.Vertices, down.Vertices...)
	d.broken.Edges = append(d.broken.Edges, down.Edges...)
	for _, v := range down.Vertices {
		d.result.Faulted = append(d.result.Faulted, d.task.graph.Name(v))
		if shares := d.rebuilt[v]; shares > 0 {
			d.warnf("%s: the vertex %q failed after %d of the lost shares had been rebuilt on it; they count as repaired, and were not rebuilt again",
				d.result.label(), d.task.graph.Name(v), shares)
		}
	}
	for _, w := range slices.Clone(d.inFlight) {
		if !d.engine.Needs(w.job, down) {
			continue
		}
		wasted := d.engine.Abort(w.job).Links
		d.result.Replans++
		d.result.WastedSymbols += wasted.Symbols
		d.result.WastedBytes += wasted.Bytes
		d.start(d.plan(w))
	}
	d.admit()
}

// close takes a stripe out of flight, and has its bytes carried and checked.
func (d *driver) close(w *work) {
	at := slices.Index(d.inFlight, w)
	d.inFlight = slices.Delete(d.inFlight, at, at+1)
	d.closed++
	// Progress is the stripes looked at, less the share of them still in flight.
	stripes := int64(d.Stripes)
	d.progress(int64(d.index)*stripes+d.reached*d.closed/d.admitted, int64(len(d.notes))*stripes)
	d.bookStripe(w)
	if d.err == nil && w.check.Plans != nil {
		d.err = d.checker.Add(d.ctx, &w.check)
	}
}
