// Package capacity says whether a graph of a given size may be built.
package capacity

import (
	"cmp"
	"fmt"

	"github.com/regensim/regensim/internal/limits"
)

// most keeps the numbers of vertices and arcs within 32 bits, however far the limits are raised.
const most = 1_000_000_000

// Check refuses a graph that is past the limits. It takes floats so that callers
// can multiply sizes without overflow.
func Check(vertices, edges float64) error {
	if err := cmp.Or(limits.Vertices.Check(vertices), limits.Edges.Check(edges)); err != nil {
		return err
	}
	if max(vertices, edges) > most {
		return fmt.Errorf("%.0f vertices and %.0f edges are too many; a graph holds at most %d of each", vertices, edges, most)
	}
	return nil
}
