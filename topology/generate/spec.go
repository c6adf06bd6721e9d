package generate

import (
	"maps"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/input"
)

// Spec names a kind of graph and gives its parameters. Zero means "not given".
type Spec struct {
	Kind   string   `key:"kind" help:"the kind of graph to generate"`
	N      int      `key:"n" help:"the number of vertices"`
	Rows   int      `key:"rows" help:"the rows of a grid or torus"`
	Cols   int      `key:"cols" help:"the columns of a grid or torus"`
	Arity  int      `key:"arity" help:"the children of each inner vertex of a tree"`
	Depth  int      `key:"depth" help:"the levels below the root of a tree"`
	Dim    int      `key:"dim" help:"the dimension of a hypercube"`
	Degree int      `key:"degree" help:"the neighbours of each vertex (small-world: before rewiring)"`
	K      int      `key:"k" help:"the ports of each switch of a fat-tree (small-world: the same as degree)"`
	M      int      `key:"m" help:"the links that each new vertex of a scale-free graph brings"`
	P      *float64 `key:"p" min:"0" help:"the probability of each edge (small-world: of rewiring it)"`
	Radius float64  `key:"radius" help:"the distance within which points of the unit square are linked"`
	Racks  int      `key:"racks" help:"the number of racks (leaf-spine: the same as leaves)"`
	Leaves int      `key:"leaves" help:"the leaf switches, each with a rack of hosts"`
	Spines int      `key:"spines" help:"the spine switches, each linked to every leaf"`
	Hosts  int      `key:"hosts" help:"the hosts in each rack"`
}

// counts returns the parameters that are whole numbers, by key.
func (s *Spec) counts() map[string]*int {
	return map[string]*int{
		"n": &s.N, "rows": &s.Rows, "cols": &s.Cols, "arity": &s.Arity, "depth": &s.Depth, "dim": &s.Dim,
		"degree": &s.Degree, "k": &s.K, "m": &s.M,
		"racks": &s.Racks, "leaves": &s.Leaves, "spines": &s.Spines, "hosts": &s.Hosts,
	}
}

// given returns the parameters that are set, by key.
func (s *Spec) given() map[string]float64 {
	values := map[string]float64{}
	for key, count := range s.counts() {
		if *count != 0 {
			values[key] = float64(*count)
		}
	}
	if s.P != nil {
		values["p"] = *s.P
	}
	if s.Radius != 0 {
		values["radius"] = s.Radius
	}
	return values
}

// resolve checks that s has exactly the parameters of k, each in its range, and
// moves a value given under an alias to its usual key.
func (k *kind) resolve(s *Spec) error {
	given := s.given()
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if err := k.checkValue(key, given[key]); err != nil {
			return err
		}
	}
	if value, used := given[k.alias]; used {
		if usual, both := given[k.aliasOf]; both && usual != value {
			return input.Keyf(k.alias, "%s is %.0f and %s is %.0f, but for %s they are the same parameter; give only one",
				k.aliasOf, usual, k.alias, value, k.name)
		}
		counts := s.counts()
		*counts[k.aliasOf], given[k.aliasOf] = *counts[k.alias], value
	}
	var missing []string
	for _, key := range k.keys() {
		if _, ok := given[key]; !ok {
			missing = append(missing, key)
		}
	}
	if len(missing) > 0 {
		return input.Keyf("kind", "topology %s needs %s, as in %s:%s", k.name, strings.Join(missing, " and "), k.name, k.example)
	}
	return nil
}

func (k *kind) checkValue(key string, value float64) error {
	switch {
	case key != k.alias && !slices.Contains(k.keys(), key):
		return input.Keyf(key, "topology %s has no parameter %s (given as %g); it takes %s, as in %s:%s",
			k.name, key, value, strings.Join(k.keys(), ", "), k.name, k.example)
	case key == "p":
		if !(value >= 0 && value <= 1) {
			return input.Keyf(key, "p is %g; it is a probability, from 0 to 1", value)
		}
	case !(value > 0):
		return input.Keyf(key, "%s is %g; it must be more than 0", key, value)
	}
	return nil
}
