package static

import (
	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
)

const (
	swatchWidth  = 24
	swatchHeight = 16
)

// Swatch returns the sample of a series that stands before its name in a legend.
func Swatch(s chart.Series) Drawing {
	square := chart.Axis{Max: 1}
	f := &Frame{Width: swatchWidth, Height: swatchHeight, Shrink: 1}
	f.Area.Max = f.size()
	s.Size = min(s.Size, 5.5)
	var more []chart.Series
	switch s.Kind {
	case chart.Line:
		point := s
		point.Kind, point.Dashed, point.Marks = chart.Points, false, []chart.Mark{{X: 0.5, Y: 0.5}}
		s.Shape, s.Marks, more = 0, []chart.Mark{{Y: 0.5}, {X: 1, Y: 0.5}}, []chart.Series{point}
	case chart.Points:
		s.Size, s.Marks = max(s.Size, 4), []chart.Mark{{X: 0.5, Y: 0.5}}
	case chart.Band:
		s.Marks = []chart.Mark{{X: 0.1, Y: 0.15, Y2: 0.85}, {X: 0.9, Y: 0.15, Y2: 0.85}}
	case chart.Bars, chart.Cells:
		s.Marks = []chart.Mark{{X: 0.1, Y: 0.15, X2: 0.9, Y2: 0.85}}
	case chart.Rules:
		s.Marks = []chart.Mark{{Y: 0.5, X2: 1, Y2: 0.5, Width: 1.5}}
	case chart.Arrows:
		s.Size, s.Marks = 0, []chart.Mark{{Y: 0.5, X2: 1, Y2: 0.5, Width: 3}}
	}
	f.panel = chart.Panel{X: square, Y: square, Series: append([]chart.Series{s}, more...)}
	return f
}

// ColorBar returns the key to a scale's colours.
func ColorBar(s chart.Scale) Drawing {
	cells := chart.Series{Kind: chart.Bars}
	for i := range chart.ScaleSteps {
		at := func(step float64) float64 { return s.At((float64(i) + step) / chart.ScaleSteps) }
		// Each step runs under the next, so that the bar has no seams.
		cells.Marks = append(cells.Marks, chart.Mark{X: at(0), X2: min(at(2), s.Max), Y: -0.5, Y2: 0.5, Color: s.Color(at(0.5))})
	}
	bar := chart.Panel{X: s.Axis, Y: chart.Named("", []string{""}), Height: 11, Series: []chart.Series{cells}}
	return NewFrame(chart.Figure{Panels: []chart.Panel{bar}}, 0, 320)
}

// key is one entry of a legend.
type key struct {
	swatch Drawing
	name   string
}

func (k key) size() vg.Point {
	return vg.Point{X: swatchWidth + 4 + measure(face(textSize, false), k.name) + 14, Y: swatchHeight + 3}
}

func (k key) draw(c vg.Canvas) {
	k.swatch.draw(c)
	write(c, face(textSize, false), chart.Ink, vg.Point{X: swatchWidth + 4, Y: swatchHeight / 2}, k.name)
}
