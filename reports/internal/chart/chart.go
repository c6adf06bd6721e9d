// Package chart describes a figure without saying how to draw it. Package static
// draws a description as SVG or PDF, and package live hands it to ECharts.
//
// Every kind of chart, networks included, is a panel of marks in data
// coordinates. Sizes are in pixels. All text is plain text.
package chart

import "slices"

// Figure is one or more panels that share a legend and a caption.
type Figure struct {
	// Name is the stem of the figure's files and its anchor in the page.
	Name           string
	Title, Caption string
	Panels         []Panel
	// Wide panels take a row each. Others stand two to a row.
	Wide bool
	// Scale explains the colours of cells, if there are any.
	Scale *Scale
}

// The widths of a panel on a desktop screen, for which sizes are given.
const (
	HalfWidth = 470
	FullWidth = 960
)

// Width is the width of the figure's panels on a desktop screen.
func (f Figure) Width() float64 {
	if f.Wide {
		return FullWidth
	}
	return HalfWidth
}

// Legend returns the first series of each name. A band goes by its line's entry.
func (f Figure) Legend() []Series {
	var keys []Series
	seen := map[string]bool{"": true}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if !seen[s.Name] && len(s.Marks) > 0 && s.Kind != Band {
				seen[s.Name] = true
				keys = append(keys, s)
			}
		}
	}
	// Arrows, which differ from panel to panel, stand before the vertices, which do not.
	isArrows := func(s Series) bool { return s.Kind == Arrows }
	arrows := slices.DeleteFunc(slices.Clone(keys), func(s Series) bool { return !isArrows(s) })
	return append(arrows, slices.DeleteFunc(keys, isArrows)...)
}

// Panel is one pair of axes and what is drawn on them.
type Panel struct {
	Title string
	X, Y  Axis
	// Height is that of the area inside the axes.
	Height float64
	// A Diagram shows no axes, and keeps its proportions at every width.
	Diagram bool
	// Blank is the width at each side of a diagram that a narrow frame may cut off.
	Blank float64
	// Series are drawn first to last.
	Series []Series
}

// Kind is the form that the marks of a series take.
type Kind string

// The kinds of series, and the coordinates that each reads.
const (
	Line   Kind = "line"   // through each (X, Y)
	Points Kind = "points" // a shape at (X, Y)
	Band   Kind = "band"   // the area between (X, Y) and (X, Y2)
	Bars   Kind = "bars"   // a box from (X, Y) to (X2, Y2), labelled past its end
	Cells  Kind = "cells"  // the same, labelled inside
	Rules  Kind = "rules"  // a stroke from (X, Y) to (X2, Y2)
	Arrows Kind = "arrows" // the same with a head, labelled on its way
)

// Series is marks that look alike.
type Series struct {
	// Name is the entry in the legend, or "" for none. Series of one name are
	// shown and hidden together.
	Name  string
	Kind  Kind
	Color Color
	// Shape marks the points of Points and of a Line, and Size is its radius.
	// An arrow stops Size short of its end.
	Shape Shape
	Size  float64
	// Hollow shapes and bars are outlines.
	Hollow, Dashed bool
	// Inside puts a label within its shape if it fits there.
	Inside bool
	// Rank orders the labels of different series: the highest choose first.
	Rank  int
	Marks []Mark
}

// Mark is one thing drawn.
type Mark struct {
	X, Y, X2, Y2 float64
	// Width is that of a stroke. Bend moves the control point of a quadratic curve
	// to the left of the way, by that fraction of its length.
	Width, Bend float64
	// Color replaces that of the series, if set.
	Color Color
	// Labels are ways to name the mark, best first. The first with room is shown.
	Labels []string
	// Latin is the label for a format whose one font cannot show the first.
	Latin string
	// Minor marks are labelled only in a close-up.
	Minor bool
	// Tip is shown under the pointer: a heading, and then a fact on each line.
	Tip string
}

// ColorOf returns the colour of one of the series' marks.
func (s Series) ColorOf(m Mark) Color {
	if m.Color != "" {
		return m.Color
	}
	return s.Color
}
