package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/scenarios/internal/config"
	"github.com/regensim/regensim/scenarios/internal/payload"
	"github.com/regensim/regensim/scenarios/internal/placement"
	"github.com/regensim/regensim/topology"
)

// defaultSymbolBytes is the size of a symbol, and the part of it that is carried,
// unless the scenario says otherwise.
const defaultSymbolBytes = 64

// world is a scenario made real: a graph with encoded data on its hosts.
type world struct {
	*config.Config
	source *config.Source
	graph  *topology.Graph
	code   codes.Code
	params codes.Params
	placer *placement.Placer
	survey *placement.Survey
	data   *payload.Data
	report *Report
}

func (r *Runner) newWorld(ctx context.Context, s *config.Source, c *config.Config) (*world, error) {
	// A code that does not depend on the graph is refused before a large one is built.
	if c.Code.N != 0 {
		if _, _, err := r.code(s, c.Code); err != nil {
			return nil, err
		}
	}
	g, notes, err := r.graph(ctx, s, c)
	if err != nil {
		return nil, err
	}
	w := &world{Config: c, source: s, graph: g, report: &Report{
		Format: resultFormat, Name: c.Name, Seed: uint64(c.Seed), Stripes: c.Stripes, Source: c.Source, Note: c.Note,
		Topology: describeTopology(g, &c.Topology), Warnings: slices.Concat(s.Notes(), notes),
	}}
	hosts := len(g.Hosts())
	if hosts < 2 {
		return nil, s.Place("topology").Errorf("a code needs at least 2 hosts, and the topology has %d; use a larger one, or fewer switches", hosts)
	}
	if c.Topology.Uplink != 0 && g.Len()-hosts < 2 {
		w.warnf("%s: topology.uplink changes nothing, since no link joins two switches", s.Place("topology", "uplink"))
	}
	spec := c.Code
	if spec.N == 0 {
		spec.Hosts = cmp.Or(len(c.Placement.Vertices), hosts)
	}
	if w.code, w.report.Code, err = r.code(s, spec); err != nil {
		return nil, err
	}
	if w.params = w.code.Params(); hosts < w.params.N {
		return nil, s.Place("code", "n").Errorf("the code has n=%d shares, each for a host of its own, but the topology has %d hosts; lower n or use a larger topology", w.params.N, hosts)
	}
	if err := w.place(ctx); err != nil {
		return nil, err
	}
	return w, w.fill()
}

func (w *world) warnf(format string, args ...any) {
	w.report.Warnings = append(w.report.Warnings, fmt.Sprintf(format, args...))
}

// hosts finds the hosts that the list called key names.
func (w *world) hosts(key string, names []config.Vertex) ([]int, error) {
	vertices, err := lookUp(w.graph, key, names)
	for i, v := range vertices {
		if w.graph.IsSwitch(v) {
			return nil, names[i].Place.Errorf("%s: %q is a switch, which holds no share; name a host", key, names[i].Name)
		}
	}
	return vertices, err
}

// place decides where the shares lie.
func (w *world) place(ctx context.Context) error {
	g, n, seed := w.graph, w.params.N, uint64(w.Seed)
	switch p := w.Placement; {
	case p.Rule == "random":
		w.placer = placement.Random(g, n, seed)
	case p.Rule == "spread":
		if w.placer = placement.Spread(g, n, seed); g.Racks() == 0 {
			w.warnf("placement is spread, but the topology has no racks, so shares lie on random hosts")
		}
	case p.Vertices != nil:
		hosts, err := w.hosts("placement", p.Vertices)
		if err != nil {
			return err
		}
		if len(hosts) != n {
			return w.source.Place("placement").Errorf("placement lists %d vertices, but the code has n=%d shares; list one host for each", len(hosts), n)
		}
		w.placer = placement.Fixed(hosts)
	default:
		hosts := make([]int, n)
		for i := range hosts {
			hosts[i] = int(g.Hosts()[i])
		}
		w.placer = placement.Fixed(hosts)
	}
	return w.lookOver(ctx)
}

// lookOver surveys the stripes, and warns if one rack could take too many shares.
func (w *world) lookOver(ctx context.Context) (err error) {
	g, n := w.graph, w.params.N
	var failed []int
	if w.Repair != nil {
		if failed, err = w.hosts("repair.failed", w.Repair.Failed.Vertices); err != nil {
			return err
		}
	}
	w.survey, err = w.placer.Survey(ctx, g, w.code, w.Stripes, failed)
	if survey := w.survey; survey.Fragile > 0 {
		fix := "use `placement: spread`"
		if w.Placement.Rule == "spread" || n > g.Racks()*(n-w.params.K) {
			fix = "use more racks or more parity"
		}
		w.warnf("the loss of one rack would lose data in %d of %d stripes: rack %q holds %d of a stripe's %d shares; %s",
			survey.Fragile, w.Stripes, g.Vertex(survey.Example).Rack, survey.Shares, n, fix)
	}
	return err
}

// fill opens the data, and settles the size of a share and how much of it is carried.
func (w *world) fill() (err error) {
	d, l, report := w.Data, int64(w.params.L), w.report
	if d.File != "" {
		if w.data, err = payload.Open(w.code, d.File, w.Stripes); err != nil {
			return w.source.Place("data", "file").Errorf("data.file: %w", err)
		}
		report.Carried = w.data.Width()
		report.ShareSize = l * report.Carried
		return nil
	}
	report.ShareSize = cmp.Or(int64(d.ShareSize), l*defaultSymbolBytes)
	if report.ShareSize < l {
		return w.source.Place("data", "share_size").Errorf("data.share_size is %d B, but a share has l=%d symbols; give at least %d B", report.ShareSize, l, l)
	}
	symbol, carry := (report.ShareSize+l-1)/l, int64(d.Carry.Size)
	if carry > symbol && carry != config.CarryAll {
		w.warnf("data.carry is %s, but a symbol has only %s, so that is what is carried; raise data.share_size for more",
			units.FormatSize(float64(carry)), units.FormatSize(float64(symbol)))
	}
	w.data = payload.Random(w.code, uint64(w.Seed), min(cmp.Or(carry, defaultSymbolBytes), symbol))
	report.Carried = w.data.Width()
	return nil
}
