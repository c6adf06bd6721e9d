package figures

import (
	"cmp"
	"slices"

	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/reports/internal/chart"
	"github.com/regensim/regensim/scenarios/advise"
)

// criterion is one of the things that candidates are judged by.
type criterion struct {
	title string
	of    func(advise.Candidate) float64
}

// plane is two criteria, and the candidates marked in it so far.
type plane struct {
	x, y  criterion
	taken map[[2]float64]bool
}

func (p plane) at(c advise.Candidate) [2]float64 {
	return [2]float64{chart.Round(p.x.of(c), 6), chart.Round(p.y.of(c), 6)}
}

// add marks a candidate, unless an earlier one would hide it.
func (p plane) add(s *chart.Series, c advise.Candidate, labelled bool) {
	at := p.at(c)
	if p.taken[at] {
		return
	}
	p.taken[at] = true
	m := chart.Mark{X: at[0], Y: at[1], Tip: tip(candidateName(c), "storage: "+chart.Number(c.Overhead)+" × the file",
		"traffic: "+chart.Number(c.Traffic)+" shares", "time: "+units.FormatDuration(c.Seconds))}
	if labelled {
		m.Labels = []string{shortName(c), c.Code.Family}
	}
	s.Marks = append(s.Marks, m)
}

// scatter draws the candidates by two criteria, with the choice on top.
func scatter(title string, x, y criterion, beaten, frontier, marked []advise.Candidate) chart.Panel {
	p := plane{x, y, map[[2]float64]bool{}}
	chosen := chart.Series{Kind: chart.Points, Shape: chart.Star, Size: 7, Color: chart.Vermilion, Rank: 2}
	baseline := chart.Series{Name: "Reed-Solomon baseline", Kind: chart.Points, Shape: chart.Square, Size: 5, Color: chart.Ink, Hollow: true, Rank: 1}
	for _, c := range marked {
		if c.Chosen {
			chosen.Name = "chosen: " + shortName(c)
			p.add(&chosen, c, true)
		}
	}
	for _, c := range marked {
		if c.Baseline {
			p.add(&baseline, c, true)
		}
	}
	steps, corners := p.staircase(frontier)
	var best []chart.Series
	// Of candidates that tie, the one with the simplest strategy is shown.
	strategies, byStrategy := groupBy(frontier, func(c advise.Candidate) string { return c.Strategy })
	slices.Sort(strategies)
	for i, strategy := range strategies {
		s := chart.Series{Name: "frontier, by " + strategy, Kind: chart.Points, Shape: chart.NthShape(i), Size: 3.5, Color: strategyColor(strategy)}
		for _, c := range byStrategy[strategy] {
			p.add(&s, c, corners[p.at(c)])
		}
		best = append(best, s)
	}
	rest := chart.Series{Name: "beaten by another", Kind: chart.Points, Shape: chart.Circle, Size: 2.5, Color: chart.Mist}
	for _, c := range beaten {
		p.add(&rest, c, false)
	}
	panel := chart.Panel{Title: title, Height: 320, Series: slices.Concat([]chart.Series{rest, steps}, best, []chart.Series{baseline, chosen})}
	panel.X, panel.Y = around(panel.Series, x.title, y.title)
	return panel
}

// staircase traces the least y that can be had for each x, and gives its corners.
func (p plane) staircase(frontier []advise.Candidate) (steps chart.Series, corners map[[2]float64]bool) {
	steps, corners = chart.Series{Kind: chart.Line, Color: chart.Grey}, map[[2]float64]bool{}
	var points [][2]float64
	for _, c := range frontier {
		points = append(points, p.at(c))
	}
	slices.SortFunc(points, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	for _, at := range points {
		if n := len(steps.Marks); n > 0 {
			if at[1] >= steps.Marks[n-1].Y {
				continue
			}
			steps.Marks = append(steps.Marks, chart.Mark{X: at[0], Y: steps.Marks[n-1].Y})
		}
		steps.Marks, corners[at] = append(steps.Marks, chart.Mark{X: at[0], Y: at[1]}), true
	}
	return steps, corners
}
