package scenarios

import (
	"context"
	"errors"
	"slices"

	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/scenarios/internal/payload"
	"github.com/regensim/regensim/scenarios/internal/planner"
	"github.com/regensim/regensim/topology"
)

// driver takes one case through the engine: it keeps stripes in flight, plans
// each stage of each, and plans again after a fault. A single repair is the case
// of one stripe.
type driver struct {
	*session
	*runCase
	ctx    context.Context
	index  int
	result *Result

	next     int // the stripe to look at next
	inFlight []*work
	// broken is what the faults so far have taken down.
	broken topology.Outage
	stages int
	// admitted and closed count stripes, and rebuilt the shares on each new host.
	admitted, closed int64
	rebuilt          map[int]int
	// err stops new work; the engine then runs dry.
	err error
}

// work is a stripe in flight.
type work struct {
	planner.Stripe
	check payload.Task
	stage *planner.Stage
	job   *engine.Job
	// method is how its shares have been rebuilt so far.
	method string
	// doomed says that one of its shares cannot be rebuilt.
	doomed bool
	// abandoned are the hosts of the shares that were given up on.
	abandoned []int
	// helpers are the hosts that have helped so far.
	helpers []int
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
	d.admit()
	if err := d.engine.Run(d.ctx); err != nil {
		return err
	}
	return d.err
}

// admit starts stripes until enough are in flight.
func (d *driver) admit() {
	for d.err == nil && len(d.inFlight) < d.parallel && d.next < d.Stripes {
		stripe := d.next
		if d.next++; stripe%256 == 0 {
			d.showProgress()
			d.err = d.ctx.Err()
		}
		if d.name == "repair" && d.survey.Spares(stripe) {
			continue
		}
		hosts := d.placer.Hosts(stripe)
		var lost []int
		for _, h := range d.failed {
			if share := slices.Index(hosts, h); share >= 0 {
				lost = append(lost, share)
			}
		}
		if lost == nil && d.name == "repair" {
			continue
		}
		if d.placer.Varies() || d.anywhere {
			hosts = slices.Clone(hosts)
		}
		w := &work{
			Stripe: planner.Stripe{Index: stripe, Hosts: hosts, Lost: lost},
			check: payload.Task{
				Stripe: stripe, Hosts: hosts, Lost: slices.Clone(lost), Symbols: d.options.Symbols,
				Links: d.links, Tally: &d.notes[d.index].Tally, Maker: d.planner,
			},
		}
		d.inFlight = append(d.inFlight, w)
		d.admitted++
		d.advance(w)
	}
}

// showProgress counts the stripes looked at, less the share of them still in flight.
func (d *driver) showProgress() {
	stripes := int64(d.Stripes)
	d.progress(int64(d.index)*stripes+int64(d.next)*d.closed/max(d.admitted, 1), int64(len(d.notes))*stripes)
}

// advance starts the stripe's next stage, or closes it if there can be none.
func (d *driver) advance(w *work) {
	var err error
	if d.name == "retrieval" {
		w.stage, err = d.planner.Retrieve(&w.Stripe, d.collector)
	} else {
		w.stage, err = d.planRepair(w)
	}
	if err != nil {
		d.refuse(w, err)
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
			d.advance(w)
		} else {
			d.close(w)
		}
		d.admit()
	})
}

// planRepair returns nil if no share is left that could be rebuilt.
func (d *driver) planRepair(w *work) (*planner.Stage, error) {
	down := d.broken
	down.Vertices = append(slices.Clip(down.Vertices), w.abandoned...)
	for _, h := range d.failed {
		// The planner minds the hosts on which this stripe's shares are rebuilt.
		if d.anywhere || !slices.Contains(w.Hosts, h) {
			down.Vertices = append(slices.Clip(down.Vertices), h)
		}
	}
	if d.findHomes(w, down, nil); len(w.Lost) == 0 {
		return nil, nil
	}
	w.MayDecode, w.Only = !d.plain(), d.helpers
	if d.faulted() {
		w.Only = nil
	}
	stage, err := d.planner.Repair(d.ctx, &w.Stripe, down)
	if short := (*planner.ShortError)(nil); d.anywhere && errors.As(err, &short) {
		// The host that was drawn may be cut off from the rest.
		if d.findHomes(w, down, d.mainland(w, down)); len(w.Lost) == 0 {
			return nil, nil
		}
		return d.planner.Repair(d.ctx, &w.Stripe, down)
	}
	return stage, err
}

func (d *driver) faulted() bool { return d.broken.Vertices != nil || d.broken.Edges != nil }

// plain reports whether the case is one task on an intact network. Too few
// helpers are then a mistake in the scenario, rather than an outcome.
func (d *driver) plain() bool {
	return d.Stripes == 1 && len(d.failed) <= 1 && !d.anywhere && !d.faulted()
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
		d.doom(w, short.Missing, short.Error())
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
		d.advance(w)
	}
	d.admit()
}

// close takes a stripe out of flight, and has its bytes carried and checked.
func (d *driver) close(w *work) {
	at := slices.Index(d.inFlight, w)
	d.inFlight = slices.Delete(d.inFlight, at, at+1)
	d.closed++
	d.showProgress()
	d.bookStripe(w)
	if d.err == nil && w.check.Plans != nil {
		d.err = d.checker.Add(d.ctx, &w.check)
	}
}
