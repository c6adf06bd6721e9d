package scenarios

import (
	"context"
	"math"

	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/scenarios/internal/payload"
	"github.com/regensim/regensim/topology"
)

// A result's timeline, and all the timelines of a report, have at most so many transfers.
const (
	timelineLength = 300
	timelineBudget = 5000
)

// player plays the cases of one world, and turns what the engine counted into results.
type player struct {
	*world
	out     outputs
	engine  engine.Engine
	checker payload.Checker
	// notes has an entry for each result.
	notes    []caseNotes
	timeline int
	drawn    drawing
}

// caseNotes is what judge needs beside a Result.
type caseNotes struct {
	payload.Tally
	// whyLost explains the first stripe that could not be recovered.
	whyLost string
}

func newPlayer(out outputs, w *world, cases int) *player {
	w.report.Results = make([]Result, cases)
	x := &player{world: w, out: out, notes: make([]caseNotes, cases)}
	x.checker.Data, x.checker.Progress = w.data, x.progress
	return x
}

func (x *player) progress(done, total int64) {
	if x.out.progress != nil {
		x.out.progress(done, total)
	}
}

// play runs the i-th case, from time zero on an idle network.
func (x *player) play(ctx context.Context, i int, c *runCase) error {
	result := &x.report.Results[i]
	*result = Result{
		Task: c.name, Strategy: c.options.Strategy, Tree: c.options.Tree,
		Failed: names(c.graph, c.failed), Helpers: []string{}, Links: []Link{},
	}
	d := &driver{player: x, desk: desk{runCase: c, ctx: ctx, setting: x.world, plans: c.planner, stripes: x.placer}, index: i, result: result}
	model := engine.Model{
		Graph: c.graph, ShareBytes: x.report.ShareSize, ShareSymbols: int64(x.params.L), Slices: c.slices,
		Disk: float64(x.Rates.Disk), Compute: float64(x.Rates.Compute),
	}
	if c.links != nil && c.links.Channel != nil {
		model.WireBytes = c.links.Channel.WireBytes
	}
	if !x.out.totalsOnly || x.out.trace != nil {
		model.Trace = d.trace
	}
	x.engine.Reset(model)
	c.planner.Options = c.options
	if err := d.run(); err != nil {
		return err
	}
	total := x.engine.Total()
	if max(total.Links.Bytes, total.Read.Bytes) == math.MaxInt64 {
		return x.source.Place("data", "share_size").Errorf("the run moves more than 2^63 bytes, which cannot be counted; use smaller shares or fewer stripes")
	}
	result.Symbols, result.Bytes, result.Transfers = total.Links.Symbols, total.Links.Bytes, total.Transfers
	result.ReadSymbols, result.ReadBytes = total.Read.Symbols, total.Read.Bytes
	result.CrossRackSymbols, result.CrossRackBytes = total.CrossRack.Symbols, total.CrossRack.Bytes
	result.Seconds = units.Round(x.engine.Now(), 13) // further digits hold only the rounding error of a sum
	if !x.out.totalsOnly {
		x.listLinks(result, c)
	}
	return nil
}

func (x *player) listLinks(result *Result, c *runCase) {
	g, longest := c.graph, 0.0
	x.drawn.show(g, c.failed...)
	for _, l := range x.engine.Links() {
		from, to := g.Ends(l.Link)
		link := Link{g.Name(from), g.Name(to), l.Symbols, l.Bytes}
		result.Links = append(result.Links, link)
		if busy := float64(l.Bytes) / g.Bandwidth(l.Link); busy > longest {
			result.Busiest, longest = &link, busy
		}
		x.drawn.show(g, to, from)
	}
}

// trace passes a transfer to the user's Trace and to the result's timeline.
func (d *driver) trace(t engine.Transfer) {
	keep := !d.out.totalsOnly && len(d.result.Timeline) < timelineLength && d.timeline < timelineBudget
	if !keep && d.out.trace == nil {
		return
	}
	g := d.task.graph
	out := Transfer{
		Strategy: d.result.Strategy, From: g.Name(t.From), To: g.Name(t.To), Route: routeNames(g, t),
		Bytes: t.Bytes, Start: t.Start, End: t.End, Result: d.index, Aborted: t.Aborted,
	}
	if keep {
		d.result.Timeline = append(d.result.Timeline, out)
		d.timeline++
	}
	if d.out.trace != nil && d.err == nil {
		out.Scenario = d.Name
		d.err = d.out.trace(out)
	}
}

func routeNames(g *topology.Graph, t engine.Transfer) []string {
	route := append(make([]string, 0, len(t.Route)+1), g.Name(t.From))
	for _, link := range t.Route {
		_, to := g.Ends(link)
		route = append(route, g.Name(to))
	}
	return route
}
