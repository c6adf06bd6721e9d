package generate

import (
	"context"
	"iter"
	"math/rand/v2"

	"github.com/regensim/regensim/topology"
)

// canvas is what a recipe draws on.
type canvas struct {
	topology.Builder
	*rand.Rand
	ctx context.Context
}

// each counts from 0 to n-1, and stops early once the work is cancelled.
func (c *canvas) each(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range n {
			if i%64 == 0 && c.ctx.Err() != nil || !yield(i) {
				return
			}
		}
	}
}

// addHosts adds n hosts that have nothing but a number.
func (c *canvas) addHosts(n int) {
	for range n {
		c.AddVertex(topology.Vertex{})
	}
}

// addPlaced adds n hosts, each at the position that place gives it.
func (c *canvas) addPlaced(n int, place func(v int) [2]float64) {
	position := new([2]float64)
	for v := range n {
		*position = place(v)
		c.AddVertex(topology.Vertex{Position: position})
	}
}

func (c *canvas) link(u, v int) { c.AddEdge(u, v, topology.Link{}) }
