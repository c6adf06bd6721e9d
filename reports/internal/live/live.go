// Package live describes charts to ECharts, through go-echarts, and holds the
// script that swaps them in for a page's static figures.
//
// The options are data only. go-echarts' own renderer is never used, since it
// lets a name become markup or code, and no name goes into a formatter string.
package live

import (
	_ "embed" // for Script
	"fmt"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/go-echarts/go-echarts/v2/types"

	"github.com/regensim/regensim/reports/internal/chart"
	"github.com/regensim/regensim/reports/internal/static"
)

// The release of ECharts that a page asks for, and the hash that it must have.
const (
	URL       = "https://cdn.jsdelivr.net/npm/echarts@5.4.3/dist/echarts.min.js"
	Integrity = "sha384-BQKzmHvQLMCAnL3UtDBA1Al5tFjsCz1wrMlIUA1wkzo14DYkRWjywW+p9pCj0cwd"
)

// Script makes a page interactive once ECharts has loaded.
//
//go:embed live.js
var Script string

// Chart is one panel, as the script reads it in JSON.
type Chart struct {
	Option map[string]any `json:"option"`
	// Looks says, for each series, what the options have no words for.
	Looks []look `json:"looks"`
	// Views has one entry for each static drawing of the panel, which the
	// interactive one then matches in size, ticks and labels.
	Views []view `json:"views"`
}

type look struct {
	Kind   chart.Kind  `json:"kind"`
	Color  chart.Color `json:"color"`
	Size   float64     `json:"size"`
	Hollow bool        `json:"hollow,omitempty"`
	Dashed bool        `json:"dashed,omitempty"`
}

// item is a mark: x, y, and where it has them x2, y2, width and bend.
type item struct {
	Value []float64   `json:"value"`
	Color chart.Color `json:"color,omitempty"`
	Tip   string      `json:"tip,omitempty"`
}

// New describes one of a figure's panels. The frames are its static layouts.
func New(fig chart.Figure, panel int, frames []*static.Frame) Chart {
	p := fig.Panels[panel]
	c := charts.NewCustom()
	c.Animation = opts.Bool(false)
	c.SetGlobalOptions(
		charts.WithXAxisOpts(xAxis(p.X, !p.Diagram)),
		charts.WithYAxisOpts(yAxis(p.Y, !p.Diagram)),
		charts.WithLegendOpts(opts.Legend{Show: opts.Bool(false)}),
		charts.WithTooltipOpts(opts.Tooltip{Show: opts.Bool(true), Trigger: "item"}),
		charts.WithDataZoomOpts(
			opts.DataZoom{Type: "inside", XAxisIndex: 0, FilterMode: "none"},
			opts.DataZoom{Type: "inside", YAxisIndex: 0, FilterMode: "none"}),
	)
	var out Chart
	for _, s := range p.Series {
		c.MultiSeries = append(c.MultiSeries, series(s))
		out.Looks = append(out.Looks, look{s.Kind, s.Color, s.Size, s.Hollow, s.Dashed})
	}
	out.Option = c.JSON()
	for _, f := range frames {
		out.Views = append(out.Views, newView(fig, panel, f))
	}
	return out
}

func xAxis(a chart.Axis, show bool) opts.XAxis {
	ink := &opts.LineStyle{Color: string(chart.Slate)}
	x := opts.XAxis{
		Show: opts.Bool(show), Type: "value", Min: a.Min, Max: a.Max, Inverse: opts.Bool(a.Reversed), NameLocation: "middle",
		AxisLine:  &opts.AxisLine{Show: opts.Bool(true), OnZero: opts.Bool(false), LineStyle: ink},
		AxisLabel: &opts.AxisLabel{Show: opts.Bool(true), Color: string(chart.Ink), FontSize: 11, Margin: 6, HideOverlap: opts.Bool(true)},
		SplitLine: &opts.SplitLine{Show: opts.Bool(a.Names == nil), LineStyle: &opts.LineStyle{Color: string(chart.Haze)}},
	}
	if a.Log {
		x.Type = "log"
	}
	if a.Whole || a.Names != nil {
		x.MinInterval = 1
	}
	return x
}

func yAxis(a chart.Axis, show bool) opts.YAxis {
	x := xAxis(a, show)
	return opts.YAxis{Show: x.Show, Type: x.Type, Min: x.Min, Max: x.Max, Inverse: x.Inverse, NameLocation: x.NameLocation,
		MinInterval: x.MinInterval, AxisLine: x.AxisLine, AxisLabel: x.AxisLabel, SplitLine: x.SplitLine}
}

func series(s chart.Series) charts.SingleSeries {
	out := charts.SingleSeries{Name: s.Name, Type: types.ChartCustom}
	items, columns := make([]item, len(s.Marks)), 4
	switch s.Kind {
	case chart.Line:
		out.Type, columns = types.ChartLine, 2
		out.LineStyle = &opts.LineStyle{Color: string(s.Color), Width: 1.8}
	case chart.Points:
		out.Type, columns = types.ChartScatter, 2
	case chart.Rules, chart.Arrows:
		columns = 6
	}
	if columns == 2 {
		out.Symbol = symbol(s.Shape)
		out.ItemStyle = &opts.ItemStyle{Color: string(s.Color), Opacity: opts.Float(1)}
		if s.Hollow {
			out.ItemStyle.Color, out.ItemStyle.BorderColor, out.ItemStyle.BorderWidth = string(chart.White), string(s.Color), 1.2
		}
	}
	for i, m := range s.Marks {
		items[i] = item{rounded(m.X, m.Y, m.X2, m.Y2, m.Width, m.Bend)[:columns], m.Color, m.Tip}
	}
	out.Data = items
	return out
}

// symbol returns a shape as ECharts takes it. ECharts fits a path's bounds to the
// symbol's size, so two moves make the bounds those of radius 1.5 for every shape.
func symbol(s chart.Shape) string {
	const frame = "path://M-1.5 -1.5M1.5 1.5M"
	if s.Corners() == nil {
		return frame + "1 0A1 1 0 1 0 -1 0A1 1 0 1 0 1 0Z"
	}
	var corners []string
	for _, c := range s.Corners() {
		corners = append(corners, fmt.Sprintf("%g %g", c[0], -c[1]))
	}
	return frame + strings.Join(corners, "L") + "Z"
}

func rounded(values ...float64) []float64 {
	for i, x := range values {
		values[i] = chart.Round(x, 7)
	}
	return values
}
