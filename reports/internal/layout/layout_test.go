package layout

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/testenv"
)

// graph returns n used vertices, joined in the pairs given.
func graph(kind string, n int, ends ...int) Graph {
	g := Graph{Kind: kind, Vertices: make([]Vertex, n)}
	for v := range n {
		g.Vertices[v].Used = true
	}
	for i := 0; i < len(ends); i += 2 {
		g.Edges = append(g.Edges, Edge{ends[i], ends[i+1], true})
	}
	return g
}

func draw(g Graph) []Point { return Draw(g, 470, 960).Points }

func TestATreeHangsFromItsRoot(t *testing.T) {
	p := draw(graph("tree", 7, 0, 1, 0, 2, 1, 3, 1, 4, 2, 5, 2, 6))
	for parent := range 3 {
		a, b := p[2*parent+1], p[2*parent+2]
		assert.InDelta(t, (a.X+b.X)/2, p[parent].X, 0.2)
		assert.Equal(t, a.Y, b.Y)
		assert.Less(t, p[parent].Y, a.Y)
	}
}

func TestARingIsARegularPolygonWhateverItsOrder(t *testing.T) {
	g := graph("file", 5, 0, 3, 3, 1, 1, 4, 4, 2, 2, 0)
	p := draw(g)
	for _, e := range g.Edges {
		assert.InDelta(t, p[0].To(p[3]), p[e.U].To(p[e.V]), 0.3)
	}
	assert.InDelta(t, 1.618, p[0].To(p[1])/p[0].To(p[3]), 0.01)
}

func TestRacksStandTogetherUnderTheirSwitch(t *testing.T) {
	g := graph("file", 7, 0, 4, 2, 4, 1, 5, 3, 5, 4, 6, 5, 6)
	for v := range g.Vertices {
		g.Vertices[v].Switch, g.Vertices[v].Rack = v >= 4, []string{"a", "b"}[v%2]
	}
	p := draw(g)
	assert.IsIncreasing(t, []float64{p[0].X, p[4].X, p[2].X, p[6].X, p[1].X, p[5].X, p[3].X})
	assert.IsIncreasing(t, []float64{p[6].Y, p[4].Y, p[0].Y})
}

func TestAMapKeepsNorthUpCrossesThePacificAndFillsGaps(t *testing.T) {
	g := graph("file", 4, 0, 1, 1, 2, 2, 3)
	g.Vertices[0].Position = &[2]float64{151.2, -33.9} // Sydney
	g.Vertices[1].Position = &[2]float64{139.7, 35.7}  // Tokyo
	g.Vertices[3].Position = &[2]float64{-122.3, 47.6} // Seattle
	p := draw(g)
	assert.IsIncreasing(t, []float64{p[1].X, p[0].X, p[3].X})
	assert.IsIncreasing(t, []float64{p[3].Y, p[1].Y, p[0].Y})
	assert.InDelta(t, 0, p[2].To(p[1].plus(p[3]).times(0.5)), 0.3)
}

func TestStressFindsAGridWithoutCoordinates(t *testing.T) {
	g := graph("edges", 9, 0, 1, 1, 2, 3, 4, 4, 5, 6, 7, 7, 8, 0, 3, 3, 6, 1, 4, 4, 7, 2, 5, 5, 8)
	p := draw(g)
	for _, e := range g.Edges {
		assert.InEpsilon(t, p[0].To(p[1]), p[e.U].To(p[e.V]), 0.1)
	}
	assert.InEpsilon(t, 2.83, p[0].To(p[8])/p[0].To(p[1]), 0.1)
}

func TestALinkBendsRoundAVertexOnItsWay(t *testing.T) {
	p := Picture{Points: []Point{{0, 0}, {50, 0}, {100, 0}}, Radius: 8}
	assert.Zero(t, p.Bend(0, 1))
	assert.Greater(t, 100*p.Bend(0, 2)/2, p.Radius)
}

func TestTheNeighbourhoodOfARepairOnALongPath(t *testing.T) {
	g := Graph{Vertices: make([]Vertex, 100)}
	for v := range 99 {
		g.Edges = append(g.Edges, Edge{U: v, V: v + 1})
	}
	g.Vertices[50].Used, g.Vertices[51].Used = true, true
	assert.Equal(t, []int{49, 50, 51, 52}, Neighbourhood(g))
}

func TestAnyGraphIsInsideItsPictureWithVerticesApartAndRepeats(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 14).Draw(t, "n")
		g := graph(rapid.SampledFrom([]string{"file", "tree", "star", "small-world"}).Draw(t, "kind"), n)
		small, mapped := rapid.IntRange(0, 2), rapid.Bool().Draw(t, "mapped")
		for u := range n {
			v := &g.Vertices[u]
			v.Switch, v.Rack = small.Draw(t, "switch") == 0, []string{"a", "b", "c"}[small.Draw(t, "rack")]
			if mapped && rapid.Bool().Draw(t, "placed") {
				v.Position = &[2]float64{float64(small.Draw(t, "x")), float64(small.Draw(t, "y"))}
			}
			for w := range u {
				if small.Draw(t, "edge") == 0 {
					g.Edges = append(g.Edges, Edge{u, w, rapid.Bool().Draw(t, "used")})
				}
			}
		}
		g.Vertices[n-1].Outside = rapid.Bool().Draw(t, "collector")
		picture := Draw(g, 470, 960)
		require.Equal(t, picture, Draw(g, 470, 960))
		for u, p := range picture.Points {
			require.True(t, p.X > 0 && p.X < picture.Width && p.Y > 0 && p.Y < picture.Height, "%v", p)
			for _, q := range picture.Points[:u] {
				require.Greater(t, p.To(q), 2*picture.Radius)
			}
		}
	})
}
