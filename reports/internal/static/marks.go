package static

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
)

const (
	lineWidth   = 1.8
	bandOpacity = 0.2
)

// drawSeries draws marks that look alike as one path, which keeps files small.
func (f *Frame) drawSeries(c vg.Canvas, s chart.Series) {
	switch s.Kind {
	case chart.Band:
		outline := f.points(s)
		for _, m := range slices.Backward(s.Marks) {
			outline = append(outline, f.point(m.X, m.Y2))
		}
		fill(c, polygon(outline...), s.Color.Faded(bandOpacity))
	case chart.Line:
		stroke(c, polyline(f.points(s)...), s.Color, lineWidth, s.Dashed)
		f.drawShapes(c, s)
	case chart.Points:
		f.drawShapes(c, s)
	case chart.Bars, chart.Cells:
		f.drawBoxes(c, s)
	case chart.Rules, chart.Arrows:
		f.drawStrokes(c, s)
	}
}

func (f *Frame) points(s chart.Series) []vg.Point {
	points := make([]vg.Point, len(s.Marks))
	for i, m := range s.Marks {
		points[i] = f.point(m.X, m.Y)
	}
	return points
}

func (f *Frame) radius(s chart.Series) vg.Length { return vg.Length(s.Size * f.Shrink) }

func (f *Frame) drawShapes(c vg.Canvas, s chart.Series) {
	if s.Shape == 0 {
		return
	}
	var path vg.Path
	for _, at := range f.points(s) {
		path = append(path, shape(s.Shape, at, f.radius(s))...)
	}
	paint(c, path, s.Color, s)
}

// box returns the extent of a bar or cell, which is never too thin to see.
func (f *Frame) box(m chart.Mark) vg.Rectangle {
	p, q := f.point(m.X, m.Y), f.point(m.X2, m.Y2)
	low := vg.Point{X: min(p.X, q.X), Y: min(p.Y, q.Y)}
	return vg.Rectangle{Min: low, Max: vg.Point{X: max(p.X, q.X, low.X+1), Y: max(p.Y, q.Y, low.Y+1)}}
}

func (f *Frame) drawBoxes(c vg.Canvas, s chart.Series) {
	var boxes batches[chart.Color]
	for _, m := range s.Marks {
		box := f.box(m)
		// A hair of space tells neighbours apart.
		if size := box.Size(); size.X > 4 {
			box.Max.X -= 0.75
			if s.Kind == chart.Cells && size.Y > 4 {
				box.Max.Y -= 0.75
			}
		}
		boxes.add(s.ColorOf(m), box.Path())
	}
	for _, ink := range boxes.order {
		paint(c, boxes.paths[ink], ink, s)
	}
}

func (f *Frame) drawStrokes(c vg.Canvas, s chart.Series) {
	var shafts batches[vg.Length]
	var heads vg.Path
	for _, m := range s.Marks {
		way, width := f.curve(m), f.strokeWidth(m)
		if s.Kind == chart.Arrows {
			var head vg.Path
			way, head = way.arrow(f.radius(s), width)
			heads = append(heads, head...)
		}
		shafts.add(width, way.path())
	}
	for _, width := range shafts.order {
		stroke(c, shafts.paths[width], s.Color, width, s.Dashed)
	}
	fill(c, heads, s.Color)
}

func (f *Frame) strokeWidth(m chart.Mark) vg.Length {
	return vg.Length(max(0.6, math.Round(10*max(m.Width, 1)*f.Shrink)/10))
}

// batches joins paths that are painted alike, in the order of first use.
type batches[K comparable] struct {
	order []K
	paths map[K]vg.Path
}

func (b *batches[K]) add(key K, path vg.Path) {
	if b.paths == nil {
		b.paths = map[K]vg.Path{}
	}
	if b.paths[key] == nil {
		b.order = append(b.order, key)
	}
	b.paths[key] = append(b.paths[key], path...)
}

// paint fills a closed path, or outlines it if the series is hollow.
func paint(c vg.Canvas, path vg.Path, ink chart.Color, s chart.Series) {
	if !s.Hollow {
		fill(c, path, ink)
		return
	}
	fill(c, path, chart.White)
	stroke(c, path, ink, 1.2, s.Dashed && s.Kind != chart.Line)
}

func fill(c vg.Canvas, path vg.Path, ink color.Color) {
	if len(path) > 0 {
		c.SetColor(ink)
		c.Fill(path)
	}
}

func stroke(c vg.Canvas, path vg.Path, ink color.Color, width vg.Length, dashed bool) {
	if len(path) == 0 {
		return
	}
	var dashes []vg.Length
	if dashed {
		dashes = []vg.Length{5, 3}
	}
	c.SetLineDash(dashes, 0)
	c.SetLineWidth(width)
	c.SetColor(ink)
	c.Stroke(path)
}
