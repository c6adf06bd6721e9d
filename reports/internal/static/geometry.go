package static

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
)

func polyline(points ...vg.Point) (path vg.Path) {
	for i, p := range points {
		if i == 0 {
			path.Move(p)
		} else {
			path.Line(p)
		}
	}
	return path
}

func polygon(points ...vg.Point) vg.Path {
	path := polyline(points...)
	if len(path) > 0 {
		path.Close()
	}
	return path
}

func shape(s chart.Shape, at vg.Point, radius vg.Length) (path vg.Path) {
	if s == chart.Circle {
		path.Move(vg.Point{X: at.X + radius, Y: at.Y})
		path.Arc(at, radius, 0, 2*math.Pi)
		path.Close()
		return path
	}
	var corners []vg.Point
	for _, c := range s.Corners() {
		corners = append(corners, at.Add(vg.Point{X: vg.Length(c[0]), Y: vg.Length(c[1])}.Scale(radius)))
	}
	return polygon(corners...)
}

func norm(p vg.Point) vg.Length { return vg.Length(math.Hypot(float64(p.X), float64(p.Y))) }

// left turns p a quarter turn anticlockwise.
func left(p vg.Point) vg.Point { return vg.Point{X: -p.Y, Y: p.X} }

func unit(p vg.Point) vg.Point { return p.Scale(1 / max(norm(p), 1e-9)) }

func between(p, q vg.Point, t vg.Length) vg.Point { return p.Add(q.Sub(p).Scale(t)) }

// curve is a quadratic Bézier curve.
type curve struct {
	from, control, to vg.Point
	straight          bool
}

func (f *Frame) curve(m chart.Mark) curve {
	from, to := f.point(m.X, m.Y), f.point(m.X2, m.Y2)
	return curve{from, between(from, to, 0.5).Add(left(to.Sub(from)).Scale(vg.Length(m.Bend))), to, m.Bend == 0}
}

func (c curve) at(t vg.Length) vg.Point {
	return between(between(c.from, c.control, t), between(c.control, c.to, t), t)
}

func (c curve) path() (path vg.Path) {
	if c.straight {
		return polyline(c.from, c.to)
	}
	path.Move(c.from)
	path.QuadTo(c.control, c.to)
	return path
}

// arrow returns a head whose tip stops gap short of the end, and the shaft that leads to it.
func (c curve) arrow(gap, width vg.Length) (shaft curve, head vg.Path) {
	length := max(norm(c.to.Sub(c.from)), 1e-9)
	reach := min(5+1.1*width, 0.3*length)
	end := max(0.5, 1-gap/length)
	t := max(0, end-reach/length)
	tip, base := c.at(end), c.at(t)
	wing := left(unit(tip.Sub(base))).Scale(width/2 + 0.3*reach)
	// The shaft runs a little way under the head, so that no seam shows.
	t += 0.5 / length
	return curve{c.from, between(c.from, c.control, t), c.at(t), c.straight}, polygon(tip, base.Add(wing), base.Sub(wing))
}
