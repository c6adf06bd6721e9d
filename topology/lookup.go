package topology

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/regensim/regensim/internal/input"
)

// nameIndex finds vertices by the names that are stored. Those named by their
// number need no entry.
type nameIndex struct {
	ids, labels map[string][]int32 // by folded name
}

// fold returns the form in which names that differ in letter case are equal.
func fold(name string) string {
	for i := range len(name) {
		if name[i] >= 0x80 {
			return cases.Fold().String(norm.NFC.String(strings.TrimSpace(name)))
		}
	}
	return strings.ToLower(strings.TrimSpace(name))
}

func (g *Graph) indexNames() *nameIndex {
	index := func(names []string) map[string][]int32 {
		m := map[string][]int32{}
		for v, name := range names {
			if name != "" {
				key := fold(name)
				m[key] = append(m[key], int32(v))
			}
		}
		return m
	}
	return &nameIndex{ids: index(g.ids), labels: index(g.labels)}
}

// Lookup returns the vertex with that id, else the only one with that label,
// else the only one with either in another letter case.
func (g *Graph) Lookup(name string) (int, error) {
	if v, err := strconv.Atoi(strings.TrimSpace(name)); err == nil && v >= 0 && v < g.Len() && g.Name(v) == strings.TrimSpace(name) {
		return v, nil
	}
	index, key := g.names(), fold(name)
	for _, found := range [][]int32{
		spelt(index.ids[key], g.ids, name), spelt(index.labels[key], g.labels, name),
		index.ids[key], index.labels[key],
	} {
		if len(found) == 1 {
			return int(found[0]), nil
		}
		if len(found) > 1 {
			return 0, g.ambiguous(name, found)
		}
	}
	return 0, g.unknown(name)
}

// spelt returns those of vs whose entry in names is exactly name.
func spelt(vs []int32, names []string, name string) (exact []int32) {
	for _, v := range vs {
		if names[v] == name {
			exact = append(exact, v)
		}
	}
	return exact
}

func (g *Graph) ambiguous(name string, vs []int32) error {
	ids := make([]string, len(vs))
	for i, v := range vs {
		ids[i] = g.Name(int(v))
	}
	return fmt.Errorf("%d vertices are called %q, so name one by its id; %s", len(vs), name, input.Choices("", ids))
}

func (g *Graph) unknown(name string) error {
	// Comparing a word with every name of a huge graph would take seconds.
	const compared = 20_000
	var known []string
	for _, names := range [][]string{g.labels, g.ids} {
		for _, k := range names[:min(len(names), compared)] {
			if k != "" {
				known = append(known, k)
			}
		}
	}
	switch {
	case g.Len() == 0:
		return fmt.Errorf("no vertex is called %q; the graph is empty", name)
	case len(known) == 0:
		return fmt.Errorf("no vertex is called %q; the vertices are 0 to %d", name, g.Len()-1)
	case len(g.ids) == 0:
		return fmt.Errorf("no vertex is called %q; give an id from 0 to %d or a label; %s", name, g.Len()-1, input.Choices(name, known))
	}
	for v := range min(g.Len(), compared) {
		if at(g.ids, v) == "" {
			known = append(known, g.Name(v))
		}
	}
	return fmt.Errorf("no vertex is called %q; %s", name, input.Choices(name, known))
}
