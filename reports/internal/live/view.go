package live

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
	"github.com/regensim/regensim/reports/internal/static"
)

// view is a panel's layout at one width, with y downwards.
type view struct {
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	// Grid is the margin to the left of, above, to the right of and below the data.
	Grid   [4]float64 `json:"grid"`
	Shrink float64    `json:"shrink"`
	Title  []string   `json:"title"`
	X      axisView   `json:"x"`
	Y      axisView   `json:"y"`
	Levels []level    `json:"levels"`
}

type axisView struct {
	Title string `json:"title"`
	Gaps  int    `json:"gaps"`
	// Ends says whether the least and the greatest value have a tick.
	Ends  [2]bool  `json:"ends"`
	Names []string `json:"names,omitempty"`
}

// level holds the labels that have room from some magnification on.
type level struct {
	Zoom   float64 `json:"zoom"`
	Labels []label `json:"labels"`
}

type label struct {
	Series int    `json:"series"`
	Text   string `json:"text"`
	// At is the anchor in data coordinates, and the offset of the text from it in pixels.
	At     []float64   `json:"at"`
	Color  chart.Color `json:"color"`
	Size   float64     `json:"size"`
	Bold   bool        `json:"bold,omitempty"`
	Backed bool        `json:"backed,omitempty"`
}

// closeUp is the magnification at which a crowded diagram is labelled afresh.
const closeUp = 3

func newView(fig chart.Figure, panel int, f *static.Frame) view {
	p := fig.Panels[panel]
	v := view{
		Width: pixels(f.Width), Height: pixels(f.Height), Shrink: f.Shrink, Title: f.Title,
		Grid:   [4]float64{pixels(f.Area.Min.X), pixels(f.Height - f.Area.Max.Y), pixels(f.Width - f.Area.Max.X), pixels(f.Area.Min.Y)},
		X:      newAxisView(p.X, f.XTitle, f.XTicks, f.XRoom),
		Y:      newAxisView(p.Y, f.YTitle, f.YTicks, f.YRoom),
		Levels: []level{{1, labels(p, f)}},
	}
	if p.Diagram && f.Unlabelled > 0 {
		v.Levels = append(v.Levels, level{closeUp, labels(p, static.NewFrame(fig, panel, closeUp*f.Area.Size().X.Points()))})
	}
	return v
}

func newAxisView(a chart.Axis, title string, ticks []chart.Tick, room vg.Length) axisView {
	v := axisView{Title: title, Gaps: 1}
	if len(ticks) > 1 {
		v.Gaps = int(math.Round(1 / math.Abs(a.Fraction(ticks[1].Value)-a.Fraction(ticks[0].Value))))
	}
	for _, t := range ticks {
		slack := 1e-9 * (a.Max - a.Min)
		v.Ends = [2]bool{v.Ends[0] || t.Value <= a.Min+slack, t.Value >= a.Max-slack}
	}
	for _, name := range a.Names {
		v.Names = append(v.Names, static.FitName(name, room))
	}
	return v
}

func labels(p chart.Panel, f *static.Frame) []label {
	out := []label{}
	for _, l := range f.Labels {
		at, size := l.Anchor.Sub(f.Area.Min), f.Area.Size()
		offset := l.Box.Min.Add(l.Box.Size().Scale(0.5)).Sub(l.Anchor)
		place := rounded(p.X.At(float64(at.X/size.X)), p.Y.At(float64(at.Y/size.Y)), pixels(offset.X), pixels(-offset.Y))
		out = append(out, label{l.Series, l.Text, place, l.Color, pixels(l.Size), l.Bold, l.Backed})
	}
	return out
}

func pixels(x vg.Length) float64 { return math.Round(10*x.Points()) / 10 }
