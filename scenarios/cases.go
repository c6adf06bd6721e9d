package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/noise"
	"github.com/regensim/regensim/scenarios/internal/config"
	"github.com/regensim/regensim/scenarios/internal/payload"
	"github.com/regensim/regensim/scenarios/internal/planner"
	"github.com/regensim/regensim/topology"
)

// task is what the cases of a repair, or of a retrieval, have in common.
type task struct {
	name    string
	graph   *topology.Graph
	planner *planner.Planner
	links   *payload.Links
	// A repair has faults and, if the user chose them, helpers; a retrieval a collector.
	slices, parallel int
	anywhere         bool
	helpers          []int
	faults           []fault
	collector        int
}

type fault struct {
	at   float64
	down topology.Outage
	// happened says that some repair was still running then.
	happened bool
}

// runCase is what one result is about.
type runCase struct {
	*task
	options planner.Options
	failed  []int
}

// cases lists the results that the scenario asks for, in their order.
func (w *world) cases() ([]runCase, error) {
	var cases []runCase
	if r := w.Repair; r != nil {
		t, err := w.repairTask()
		if err != nil {
			return nil, err
		}
		losses, err := w.losses(t)
		if err != nil {
			return nil, err
		}
		cases = make([]runCase, 0, len(losses)*len(r.Trees)*len(r.Strategies))
		for _, failed := range losses {
			for _, tree := range r.Trees {
				for _, strategy := range r.Strategies {
					options := planner.Options{Strategy: strategy, Tree: tree, Method: r.Method, Symbols: r.Lost, Seed: uint64(w.Seed)}
					cases = append(cases, runCase{t, options, failed})
				}
			}
		}
	}
	if r := w.Retrieval; r != nil {
		t, err := w.retrievalTask()
		if err != nil {
			return nil, err
		}
		for _, strategy := range r.Strategies {
			cases = append(cases, runCase{task: t, options: planner.Options{Strategy: strategy, Tree: "bfs"}})
		}
	}
	return cases, nil
}

func (w *world) newTask(name string, g *topology.Graph) (*task, error) {
	t := &task{name: name, graph: g, planner: planner.New(g, w.code), slices: 1, parallel: 1}
	n := w.Noise
	corrects := *cmp.Or(n.Corrects, &n.Rate)
	if n.Rate == 0 && corrects == 0 && n.Flip == nil {
		return t, nil
	}
	t.links = &payload.Links{Seed: uint64(w.Seed)}
	if n.Rate > 0 || corrects > 0 {
		t.links.Channel = noise.New(n.Rate, corrects, n.Protect)
	}
	if n.Flip != nil {
		link, err := findLink(g, "noise.flip", n.Flip)
		if err != nil {
			return nil, err
		}
		t.links.Flip = &link
	}
	return t, nil
}

func findLink(g *topology.Graph, key string, pair *config.Pair) (topology.Arc, error) {
	ends, err := lookUp(g, key, pair[:])
	if err != nil {
		return 0, err
	}
	link, ok := g.Arc(ends[0], ends[1])
	if !ok {
		return 0, pair[0].Place.Errorf("%s: there is no link between %q and %q; the neighbours of the first are: %s",
			key, pair[0].Name, pair[1].Name, someNames(g, g.Neighbors(ends[0])))
	}
	return link, nil
}

func (w *world) retrievalTask() (*task, error) {
	linked, err := lookUp(w.graph, "retrieval.collector", w.Retrieval.Collector)
	if err != nil {
		return nil, err
	}
	name := "collector"
	for v, err := w.graph.Lookup(name); err == nil && w.graph.Name(v) == name; v, err = w.graph.Lookup(name) {
		name += "'"
	}
	t, err := w.newTask("retrieval", w.graph.WithHost(name, linked))
	if err == nil {
		t.collector = w.graph.Len()
	}
	return t, err
}

func (w *world) repairTask() (*task, error) {
	r, p := w.Repair, w.params
	t, err := w.newTask("repair", w.graph)
	if err != nil {
		return nil, err
	}
	t.slices, t.parallel, t.anywhere = r.Slices, r.Parallel, r.Replace == "anywhere"
	switch symbol := w.report.ShareSize / int64(p.L); {
	case r.Lost != nil && slices.Max(r.Lost) >= p.L:
		return nil, w.source.Place("repair", "lost").Errorf("repair.lost has the symbol %d, but a share has l=%d; count them from 0 to %d", slices.Max(r.Lost), p.L, p.L-1)
	case int64(r.Slices) > symbol:
		return nil, w.source.Place("repair", "slices").Errorf("repair.slices is %d, but a symbol has only %d B; use fewer slices, or larger shares (data.share_size)", r.Slices, symbol)
	case t.anywhere && len(w.graph.Hosts()) == p.N:
		return nil, w.source.Place("repair", "replace").Errorf("repair.replace is anywhere, but all %d hosts hold a share of each stripe; use in-place, a lower n or more hosts", p.N)
	}
	if r.Helpers != nil {
		if t.helpers, err = w.holders("repair.helpers", r.Helpers); err != nil {
			return nil, err
		}
	}
	for _, f := range r.Faults {
		var down topology.Outage
		if f.Vertex != nil {
			down.Vertices, err = lookUp(w.graph, "repair.faults", []config.Vertex{*f.Vertex})
		} else {
			var link topology.Arc
			if link, err = findLink(w.graph, "repair.faults", f.Link); err == nil {
				u, v := w.graph.Ends(link)
				down.Edges = [][2]int{{u, v}}
			}
		}
		if err != nil {
			return nil, err
		}
		t.faults = append(t.faults, fault{at: float64(*f.At), down: down})
	}
	return t, nil
}

// holders finds the hosts that the list called key names, each of which must hold a share.
func (w *world) holders(key string, names []config.Vertex) ([]int, error) {
	hosts, err := w.hosts(key, names)
	for i, h := range hosts {
		if !w.survey.Holds[h] {
			return nil, names[i].Place.Errorf("%s: the vertex %q holds no share; shares lie on: %s", key, names[i].Name, someNames(w.graph, w.allHolders()))
		}
	}
	return hosts, err
}

// allHolders lists the hosts with a share: by share if there is one placement,
// else in vertex order.
func (w *world) allHolders() []int {
	if w.Stripes == 1 || !w.placer.Varies() {
		return slices.Clone(w.placer.Hosts(0))
	}
	var hosts []int
	for v, holds := range w.survey.Holds {
		if holds {
			hosts = append(hosts, v)
		}
	}
	return hosts
}

// losses lists the sets of hosts that fail, one set at a time.
func (w *world) losses(t *task) ([][]int, error) {
	var failed []int
	switch f := w.Repair.Failed; f.Rule {
	case "each":
		return slices.Collect(slices.Chunk(w.allHolders(), 1)), nil
	case "first":
		failed = []int{w.placer.Hosts(0)[0]}
	default:
		var err error
		if failed, err = w.holders("repair.failed", f.Vertices); err != nil {
			return nil, err
		}
	}
	for i, h := range t.helpers {
		if name := w.Repair.Helpers[i]; slices.Contains(failed, h) {
			return nil, name.Place.Errorf("repair.helpers has %q, whose share is lost; name surviving hosts only", name.Name)
		}
	}
	return [][]int{failed}, nil
}

func names[V int | int32](g *topology.Graph, vertices []V) []string {
	out := make([]string, len(vertices))
	for i, v := range vertices {
		out[i] = g.Name(int(v))
	}
	return out
}

// someNames lists vertices for a message, the first few if they are many.
func someNames[V int | int32](g *topology.Graph, vertices []V) string {
	const shown = 30
	list := strings.Join(names(g, vertices[:min(len(vertices), shown)]), ", ")
	if len(vertices) > shown {
		list += fmt.Sprintf(" and %d more", len(vertices)-shown)
	}
	return cmp.Or(list, "none")
}
