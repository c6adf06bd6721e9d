package scenarios

import (
	"context"
	"errors"
	"slices"

	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/scenarios/internal/payload"
	"github.com/regensim/regensim/scenarios/internal/placement"
	"github.com/regensim/regensim/scenarios/internal/planner"
	"github.com/regensim/regensim/topology"
)

// work is the repair or retrieval of one stripe.
type work struct {
	planner.Stripe
	check payload.Task
	// stage is the one in hand. It is nil if none could be planned, as err may explain.
	stage *planner.Stage
	err   error
	job   *engine.Job
	// method and helpers are those of the stages so far.
	method  string
	helpers []int
	// whyLost is set if one of its shares cannot be rebuilt, for want of the shares
	// in missing. The hosts of those given up on are in abandoned.
	whyLost            string
	missing, abandoned []int
}

func (w *work) doom(missing []int, why string) {
	if w.whyLost == "" {
		w.missing, w.whyLost = missing, why
	}
}

// desk finds the stripes that a case has to work on, and plans their stages. It
// changes nothing but itself and the work that it is given.
type desk struct {
	*runCase
	ctx     context.Context
	setting *world
	plans   *planner.Planner
	stripes *placement.Placer
	next    int
	// broken is what the faults so far have taken down.
	broken topology.Outage
}

// open returns the next stripe that needs work, with its first stage planned, or nil.
func (d *desk) open() *work {
	repair := d.name == "repair"
	for d.next < d.setting.Stripes && (d.next%64 != 63 || d.ctx.Err() == nil) {
		stripe := d.next
		if d.next++; repair && d.setting.survey.Spares(stripe) {
			continue
		}
		hosts := d.stripes.Hosts(stripe)
		var lost []int
		for _, h := range d.failed {
			if share := slices.Index(hosts, h); share >= 0 {
				lost = append(lost, share)
			}
		}
		if repair && lost == nil {
			continue
		}
		if d.stripes.Varies() || d.anywhere {
			hosts = slices.Clone(hosts)
		}
		return d.plan(&work{
			Stripe: planner.Stripe{Index: stripe, Hosts: hosts, Lost: lost},
			check:  payload.Task{Stripe: stripe, Hosts: hosts, Lost: slices.Clone(lost), Symbols: d.options.Symbols, Links: d.links, Maker: d.plans},
		})
	}
	return nil
}

// openAhead has a second desk open the stripes on another core. Without faults a
// first stage does not depend on when it is planned, so the results are the same.
func (d *desk) openAhead() (open func() *work, stop func()) {
	const batch = 32
	ahead := *d
	ahead.ctx, stop = context.WithCancel(d.ctx)
	ahead.plans, ahead.stripes = d.plans.Clone(), d.stripes.Clone()
	batches := make(chan []*work, 4)
	go func() {
		defer close(batches)
		for ahead.next < ahead.setting.Stripes && ahead.ctx.Err() == nil {
			opened := make([]*work, batch) // nil once there are no more
			for i := range opened {
				opened[i] = ahead.open()
			}
			select {
			case batches <- opened:
			case <-ahead.ctx.Done():
			}
		}
	}()
	var opened []*work
	return func() (w *work) {
		if len(opened) == 0 {
			opened = <-batches
		}
		if len(opened) > 0 {
			w, opened = opened[0], opened[1:]
		}
		return w
	}, stop
}

// plan gives w its next stage.
func (d *desk) plan(w *work) *work {
	if d.name == "retrieval" {
		w.stage, w.err = d.plans.Retrieve(&w.Stripe, d.collector)
	} else {
		w.stage, w.err = d.planRepair(w)
	}
	return w
}

// planRepair returns nil if no share is left that could be rebuilt.
func (d *desk) planRepair(w *work) (*planner.Stage, error) {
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
	stage, err := d.plans.Repair(d.ctx, &w.Stripe, down)
	if short := (*planner.ShortError)(nil); err != nil && d.anywhere && errors.As(err, &short) {
		// The host that was drawn may be cut off from the rest.
		if d.findHomes(w, down, d.mainland(w, down)); len(w.Lost) == 0 {
			return nil, nil
		}
		return d.plans.Repair(d.ctx, &w.Stripe, down)
	}
	return stage, err
}

func (d *desk) faulted() bool { return d.broken.Vertices != nil || d.broken.Edges != nil }

// plain reports whether the case is one task on an intact network. Too few
// helpers are then a mistake in the scenario, rather than an outcome.
func (d *desk) plain() bool {
	return d.setting.Stripes == 1 && len(d.failed) <= 1 && !d.anywhere && !d.faulted()
}
