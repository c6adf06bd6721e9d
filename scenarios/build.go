package scenarios

import (
	"context"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/internal/doc"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/scenarios/internal/config"
	"github.com/regensim/regensim/topology"
	"github.com/regensim/regensim/topology/generate"
	"github.com/regensim/regensim/topology/graphfile"
)

// locate gives an error from building a section the line of the key that it blames.
func locate(s *config.Source, section string, err error) error {
	return input.Locate(err, func(key string) input.Place { return s.Place(section, key) })
}

// graphKey tells graphs apart before their switches and link defaults are set.
type graphKey struct {
	spec  generate.Spec // with P replaced by p, since pointers differ
	p     float64
	seed  int
	file  string
	edges *doc.Node
}

type builtGraph struct {
	graph *topology.Graph
	notes []string
}

func keyOf(s *config.Source, c *config.Config) graphKey {
	key := graphKey{spec: c.Topology.Spec, p: -1, file: c.Topology.File, edges: s.Root().Get("topology", "edges")}
	if key.spec.P != nil {
		key.p, key.spec.P = *key.spec.P, nil
	}
	if c.Topology.Random() {
		key.seed = c.Seed
	}
	return key
}

// graph returns the scenario's graph, and notes on how it was read.
func (r *Runner) graph(ctx context.Context, s *config.Source, c *config.Config) (*topology.Graph, []string, error) {
	t := &c.Topology
	built, err := r.graphs.Get(keyOf(s, c), func() (b builtGraph, weight int, err error) {
		switch {
		case t.File != "":
			b.graph, b.notes, err = graphfile.Read(t.File)
			err = input.Locate(err, func(string) input.Place { return s.Place("topology", "file") })
		case t.Edges != nil:
			b.graph, b.notes, err = graphfile.FromEdges(t.Edges)
		default:
			b.graph, err = generate.Graph(ctx, t.Spec, uint64(c.Seed))
		}
		if err != nil {
			return b, 0, locate(s, "topology", err)
		}
		return b, 2048 + 32*b.graph.Len() + 16*b.graph.EdgeCount(), nil
	})
	if err != nil {
		return nil, nil, err
	}
	g := built.graph
	if len(t.Switches) > 0 {
		switches, err := lookUp(g, "topology.switches", t.Switches)
		if err != nil {
			return nil, nil, err
		}
		g = g.WithSwitches(switches)
	}
	defaults := topology.Defaults{Bandwidth: float64(t.Bandwidth), Uplink: float64(t.Uplink), Latency: float64(t.Latency)}
	return g.WithDefaults(defaults), built.notes, nil
}

// lookUp finds the distinct vertices that the list called key names.
func lookUp(g *topology.Graph, key string, names []config.Vertex) ([]int, error) {
	vertices, seen := make([]int, len(names)), make(map[int]bool, len(names))
	for i, name := range names {
		v, err := g.Lookup(name.Name)
		if err != nil {
			return nil, name.Place.Errorf("%s: %w", key, err)
		}
		if seen[v] {
			return nil, name.Place.Errorf("%s names the vertex %q twice; keep one", key, name.Name)
		}
		vertices[i], seen[v] = v, true
	}
	return vertices, nil
}

// code returns the code of a spec, with its description.
func (r *Runner) code(s *config.Source, spec codes.Spec) (codes.Code, CodeInfo, error) {
	built, err := r.codes.Get(spec, func() (b builtCode, weight int, err error) {
		d, err := codes.Describe(spec)
		if err == nil {
			b.code, err = codes.New(spec)
		}
		if err != nil {
			return b, 0, locate(s, "code", err)
		}
		p := d.Params()
		b.info = DescribeCode(d)
		return b, 4096 + 2*min(p.N*p.L*p.M, 1<<23), nil // a code may keep its generators
	})
	return built.code, built.info, err
}

type builtCode struct {
	code codes.Code
	info CodeInfo
}
