package static

import (
	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
)

// Drawing is something that can be written as SVG.
type Drawing interface {
	size() vg.Point
	draw(c vg.Canvas)
}

// paperWidth is the width of a panel in a file. Scaled to one column of a
// two-column paper, its text is 7 points high.
const paperWidth = 390

// sheet is drawings set like words, in rows from the top down, on white.
type sheet struct {
	width, height vg.Length
	parts         []Drawing
	// corners holds each part's top left corner, measured from the sheet's.
	corners []vg.Point
}

const sheetMargin = 6

// newSheet lays out a whole figure for a file: its panels, and its legend below.
func newSheet(fig chart.Figure, latin bool) *sheet {
	const gutter = 16
	width, columns := float64(paperWidth), min(2, len(fig.Panels))
	if fig.Wide {
		width, columns = 2*paperWidth+gutter, 1
	}
	s := &sheet{width: vg.Length(float64(columns)*(width+gutter) - gutter)}
	var panels, keys []Drawing
	for i := range fig.Panels {
		panels = append(panels, newFrame(fig, i, width, latin))
	}
	for _, series := range fig.Legend() {
		keys = append(keys, key{Swatch(series), fit(face(textSize, false), series.Name, s.width-2*swatchWidth)})
	}
	s.flow(panels, gutter, 8)
	s.flow(keys, 0, 0)
	if fig.Scale != nil {
		s.flow([]Drawing{ColorBar(*fig.Scale)}, 0, 0)
	}
	return s
}

// flow adds parts from the start of a new row.
func (s *sheet) flow(parts []Drawing, gutter, leading vg.Length) {
	at := vg.Point{Y: s.height}
	for _, part := range parts {
		size := part.size()
		if at.X > 0 && at.X+size.X > s.width {
			at = vg.Point{Y: s.height}
		}
		s.parts, s.corners = append(s.parts, part), append(s.corners, at)
		s.height = max(s.height, at.Y+size.Y+leading)
		at.X += size.X + gutter
	}
}

func (s *sheet) size() vg.Point {
	return vg.Point{X: s.width + 2*sheetMargin, Y: s.height + 2*sheetMargin}
}

func (s *sheet) draw(c vg.Canvas) {
	fill(c, vg.Rectangle{Max: s.size()}.Path(), chart.White)
	for i, part := range s.parts {
		c.Push()
		c.Translate(vg.Point{X: sheetMargin + s.corners[i].X, Y: sheetMargin + s.height - s.corners[i].Y - part.size().Y})
		part.draw(c)
		c.Pop()
	}
}
