package figures

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/regensim/regensim/reports/internal/chart"
)

// bar is one value in a row of a barChart.
type bar struct {
	row   int
	value float64
	// low and high are the ends of its whisker, if they differ.
	low, high float64
	// label replaces the plain value.
	label string
	// tip is called only for the bars that are drawn.
	tip func() string
}

// barSeries is bars that look alike.
type barSeries struct {
	look chart.Series
	bars []bar
}

// barChart has named rows of horizontal bars, which leaves room for long names.
type barChart struct {
	title   string
	measure measure
	rows    []string
	series  []barSeries
	// whisker names the intervals in the legend.
	whisker string
	// reach is a value that the axis must hold, so that panels can share it.
	reach float64
}

func (c barChart) labelOf(b bar) string { return cmp.Or(b.label, c.measure.brief(b.value)) }

// axis returns one that leaves room for the label past each bar's end.
func (c barChart) axis() (chart.Axis, float64) {
	lo, hi, longest := 0.0, c.reach, 0
	for _, s := range c.series {
		for _, b := range s.bars {
			lo, hi = min(lo, b.value, b.low), max(hi, b.value, b.high)
			longest = max(longest, utf8.RuneCountInString(c.labelOf(b)))
		}
	}
	if c.reach > 0 {
		longest = 6
	}
	return c.measure.axis(lo, hi+(hi-lo)*0.03*float64(longest+1))
}

func (c barChart) panel() chart.Panel {
	shared := make([]int, len(c.rows))
	for _, s := range c.series {
		for _, b := range s.bars {
			shared[b.row]++
		}
	}
	rowHeight := float64(max(26, 14*slices.Max(shared)+9))
	thickness := min(17, (rowHeight-9)/float64(max(slices.Max(shared), 1))) / rowHeight
	x, unit := c.axis()
	p := chart.Panel{Title: c.title, X: x, Y: chart.Rows("", c.rows), Height: rowHeight * float64(len(c.rows))}
	whiskers := chart.Series{Name: c.whisker, Kind: chart.Rules, Color: chart.Ink}
	placed := make([]int, len(c.rows))
	for _, s := range c.series {
		for _, b := range s.bars {
			top := float64(b.row) + thickness*(float64(placed[b.row])-float64(shared[b.row])/2)
			placed[b.row]++
			s.look.Marks = append(s.look.Marks,
				chart.Mark{X2: b.value / unit, Y: top, Y2: top + thickness, Labels: []string{c.labelOf(b)}, Tip: b.tip()})
			if middle := top + thickness/2; b.low < b.high {
				whiskers.Marks = append(whiskers.Marks, chart.Mark{X: b.low / unit, X2: b.high / unit, Y: middle, Y2: middle, Width: 1.2})
			}
		}
		p.Series = append(p.Series, s.look)
	}
	p.Series = append(p.Series, whiskers)
	return p
}

// only returns the chart of some of the rows, in the order given.
func (c barChart) only(rows []int) barChart {
	names, series := c.rows, c.series
	c.rows, c.series = nil, nil
	for _, row := range rows {
		c.rows = append(c.rows, names[row])
	}
	for _, s := range series {
		kept := barSeries{look: s.look}
		for _, b := range s.bars {
			if b.row = slices.Index(rows, b.row); b.row >= 0 {
				kept.bars = append(kept.bars, b)
			}
		}
		c.series = append(c.series, kept)
	}
	return c
}

// curvePoints is the most points that a ranked curve has.
const curvePoints = 200

// ranked returns bars for the rows with the greatest values. If those are not
// all, it adds a panel in which each series is a curve of its values in falling order.
func (c barChart) ranked(nouns string) []chart.Panel {
	greatest, total := make([]float64, len(c.rows)), make([]float64, len(c.rows))
	lo := 0.0
	for _, s := range c.series {
		for _, b := range s.bars {
			greatest[b.row], total[b.row], lo = max(greatest[b.row], b.value), total[b.row]+b.value, min(lo, b.value)
		}
	}
	order := indices(len(c.rows))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(greatest[b], greatest[a]), cmp.Compare(total[b], total[a]))
	})
	room := min(16, max(4, 24/len(c.series)))
	if len(order) <= room {
		return []chart.Panel{c.only(order).panel()}
	}
	room = min(room, 12)
	top := c.only(order[:room])
	top.title = join(": ", c.title, when(true, "The first %d of %s %s", room, number(len(order)), nouns))
	y, unit := c.measure.axis(lo, 1.03*greatest[order[0]])
	first := top.panel()
	curves := chart.Panel{
		Title: join(": ", c.title, "All "+nouns), Y: y, Height: min(first.Height, 320),
		X: chart.Axis{Title: "Rank among the " + nouns, Min: 1, Max: float64(len(order)), Whole: true},
	}
	for n, s := range c.series {
		bars := slices.Clone(s.bars)
		slices.SortStableFunc(bars, func(a, b bar) int { return cmp.Compare(b.value, a.value) })
		// Dashes let a curve show that runs under another.
		s.look.Kind, s.look.Dashed = chart.Line, n%2 == 1
		for _, i := range sample(indices(len(bars)), min(curvePoints, 1200/len(c.series))) {
			s.look.Marks = append(s.look.Marks, chart.Mark{X: float64(i + 1), Y: bars[i].value / unit, Tip: bars[i].tip()})
		}
		curves.Series = append(curves.Series, s.look)
	}
	return []chart.Panel{first, curves}
}
