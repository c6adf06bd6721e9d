// Package static draws charts with gonum/plot, as SVG and PDF. It also decides
// where the axes and labels of a panel go, for itself and for package live.
package static

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/regensim/regensim/reports/internal/chart"
)

// Frame is a panel laid out at one width. Its origin is at the bottom left.
type Frame struct {
	Width, Height vg.Length
	// Area is the part inside the axes.
	Area vg.Rectangle
	// Title, XTitle and YTitle are broken into lines that fit.
	Title          []string
	XTitle, YTitle string
	// XTicks and YTicks have room for their labels.
	XTicks, YTicks []chart.Tick
	// XRoom and YRoom are the widths to which the names on an axis are cut.
	XRoom, YRoom vg.Length
	// Shrink scales the shapes and strokes of a diagram that has less room than it was made for.
	Shrink float64
	Labels []Label
	// Unlabelled counts the marks whose labels found no room.
	Unlabelled int

	panel chart.Panel
	axes  *plot.Plot
	// latin prefers labels that the font covers, for a format without other fonts.
	latin bool
	// closeUp frames are wider than the panel was made for.
	closeUp bool
}

const titleLine = 17

// NewFrame lays out one of a figure's panels at the given width.
func NewFrame(fig chart.Figure, panel int, width float64) *Frame {
	return newFrame(fig, panel, width, false)
}

func newFrame(fig chart.Figure, panel int, width float64, latin bool) *Frame {
	p := fig.Panels[panel]
	f := &Frame{Width: vg.Length(width), Shrink: 1, panel: p, latin: latin, closeUp: width > fig.Width()}
	f.Title = wrap(face(titleSize, true), p.Title, f.Width-4)
	if p.Diagram {
		ratio := width / fig.Width()
		if ratio < 1 {
			ratio = min(1, width/(fig.Width()-2*p.Blank))
		}
		cut := vg.Length(math.Round((ratio*fig.Width() - width) / 2))
		f.Shrink = min(1, chart.Round(math.Pow(ratio, 0.7), 2))
		f.Area.Min.X, f.Area.Max = -cut, vg.Point{X: f.Width + cut, Y: vg.Length(math.Round(p.Height * ratio))}
		f.Height = f.Area.Max.Y + f.headroom()
	} else {
		f.fitAxes()
	}
	f.placeLabels()
	return f
}

func (f *Frame) headroom() vg.Length { return vg.Length(6 + titleLine*len(f.Title)) }

// fitAxes chooses ticks and titles that fit, and the height that gives the
// panel's area what it asks for.
func (f *Frame) fitAxes() {
	p, font := f.panel, face(textSize, false)
	height := vg.Length(p.Height)
	rows := int(height / 40)
	if p.Y.Names != nil {
		rows = int(height / 13)
	}
	f.YRoom = 0.42 * f.Width
	f.YTicks = fitTicks(p.Y.Ticks(rows), f.YRoom)
	f.YTitle = strings.Join(wrap(font, p.Y.Title, height), "\n")
	across := f.Width - widest(f.YTicks) - vg.Length(34+14*strings.Count(f.YTitle, "\n"))
	f.XTitle = strings.Join(wrap(font, p.X.Title, across-8), "\n")
	f.XTicks, f.XRoom = spacedTicks(p.X, across)

	f.axes = plot.New()
	f.axes.BackgroundColor = nil
	setAxis(&f.axes.X, p.X, f.XTitle, f.XTicks)
	setAxis(&f.axes.Y, p.Y, f.YTitle, f.YTicks)
	f.Height = height + 200
	for range 2 {
		f.Area = f.axes.DataCanvas(f.body(&recorder.Canvas{})).Rectangle
		f.Height = vg.Length(math.Round(float64(f.Height + height - f.Area.Size().Y)))
	}
	f.Area = f.axes.DataCanvas(f.body(&recorder.Canvas{})).Rectangle
}

// body is the canvas below the title.
func (f *Frame) body(c vg.Canvas) draw.Canvas {
	return draw.Crop(draw.NewCanvas(c, f.Width, f.Height), 3, -8, 2, -f.headroom())
}

// spacedTicks returns the most ticks whose labels stand apart on a horizontal
// axis, and the room that each has.
func spacedTicks(a chart.Axis, length vg.Length) ([]chart.Tick, vg.Length) {
	gaps := min(10, int(length/50))
	if a.Names != nil {
		gaps = min(len(a.Names), int(length/16))
	}
	for ; ; gaps-- {
		ticks := a.Ticks(gaps)
		room := max(60, length/vg.Length(max(len(ticks), 1))-10)
		if a.Names != nil {
			ticks = fitTicks(ticks, room)
		}
		if gaps <= 1 || len(ticks) < 2 ||
			widest(ticks)+6 <= length*vg.Length(a.Fraction(ticks[1].Value)-a.Fraction(ticks[0].Value)) {
			return ticks, room
		}
	}
}

// FitName cuts a name on an axis to the given width.
func FitName(name string, room vg.Length) string { return fit(face(labelSize, false), name, room) }

func fitTicks(ticks []chart.Tick, room vg.Length) []chart.Tick {
	for i := range ticks {
		ticks[i].Label = FitName(ticks[i].Label, room)
	}
	return ticks
}

func widest(ticks []chart.Tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, measure(face(labelSize, false), t.Label))
	}
	return width
}

// scale lets gonum/plot place values as the description does.
type scale struct{ chart.Axis }

func (s scale) Normalize(_, _, x float64) float64 { return s.Fraction(x) }

func setAxis(dst *plot.Axis, a chart.Axis, title string, ticks []chart.Tick) {
	marks := make(plot.ConstantTicks, len(ticks))
	for i, t := range ticks {
		marks[i] = plot.Tick(t)
	}
	dst.Min, dst.Max, dst.Scale, dst.Padding = a.Min, a.Max, scale{a}, 0
	dst.Label.Text, dst.Label.Padding = title, 5
	dst.Tick.Marker, dst.Tick.Length = marks, 4
	dst.Color, dst.Tick.Color = chart.Slate, chart.Slate
	restyle(&dst.Label.TextStyle, textSize, chart.Ink)
	restyle(&dst.Tick.Label, labelSize, chart.Ink)
}

// point returns where the data coordinates (x, y) fall.
func (f *Frame) point(x, y float64) vg.Point {
	size := f.Area.Size()
	at := func(from, length vg.Length, fraction float64) vg.Length {
		return vg.Length(math.Round(100*(float64(from)+float64(float64(length)*fraction))) / 100)
	}
	return vg.Point{X: at(f.Area.Min.X, size.X, f.panel.X.Fraction(x)), Y: at(f.Area.Min.Y, size.Y, f.panel.Y.Fraction(y))}
}

func (f *Frame) size() vg.Point { return vg.Point{X: f.Width, Y: f.Height} }

func (f *Frame) draw(c vg.Canvas) {
	for i, line := range f.Title {
		write(c, face(titleSize, true), chart.Ink, vg.Point{X: 2, Y: f.Height - titleLine*(vg.Length(i)+0.5)}, line)
	}
	if f.axes != nil {
		f.drawGrid(c)
	}
	for _, s := range f.panel.Series {
		f.drawSeries(c, s)
	}
	if f.axes != nil {
		f.axes.Draw(f.body(c))
	}
	f.drawLabels(c)
}

func (f *Frame) drawGrid(c vg.Canvas) {
	x, y := f.panel.X, f.panel.Y
	var grid vg.Path
	for _, t := range f.XTicks {
		if x.Names == nil {
			grid = append(grid, polyline(f.point(t.Value, y.Min), f.point(t.Value, y.Max))...)
		}
	}
	for _, t := range f.YTicks {
		if y.Names == nil {
			grid = append(grid, polyline(f.point(x.Min, t.Value), f.point(x.Max, t.Value))...)
		}
	}
	stroke(c, grid, chart.Haze, 1, false)
}
