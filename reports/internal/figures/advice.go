package figures

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/reports/internal/chart"
	"github.com/regensim/regensim/scenarios/advise"
)

// mostCandidates caps those drawn on the frontier, and those drawn off it.
const mostCandidates = 1500

// Advice describes the report on a search for the best code.
func Advice(a *advise.Advice) Section {
	var frontier, beaten, marked []advise.Candidate
	for _, c := range a.Candidates {
		if c.Frontier {
			frontier = append(frontier, c)
		} else {
			beaten = append(beaten, c)
		}
		if c.Frontier || c.Baseline || c.Chosen {
			marked = append(marked, c)
		}
	}
	s := Section{
		Title: fmt.Sprintf("Which code for n = %d and k = %d on %s", a.N, a.K, filepath.Base(a.Topology)),
		Facts: []string{count(len(a.Candidates), "candidate", "candidates"), fmt.Sprintf("l up to %d", a.MaxL),
			"a file of " + units.FormatSize(float64(a.K)*float64(a.ShareSize))},
		Findings: adviceFindings(a.Candidates, len(frontier)), Table: adviceTable(marked), Command: a.Command, Version: a.Version,
	}
	if len(a.Candidates) == 0 {
		return s
	}
	slowest := slices.MaxFunc(a.Candidates, func(a, b advise.Candidate) int { return cmp.Compare(a.Seconds, b.Seconds) })
	unit, size := secondsOf("").unit(slowest.Seconds)
	storage := criterion{"Stored for each byte of the file (bytes)", func(c advise.Candidate) float64 { return c.Overhead }}
	traffic := criterion{"Traffic of a repair (Reed-Solomon shares)", func(c advise.Candidate) float64 { return c.Traffic }}
	duration := criterion{"Time of a repair (" + unit + ")", func(c advise.Candidate) float64 { return c.Seconds / size }}
	// The axes are for the frontier and the baseline, not for the worst candidates.
	for _, by := range []criterion{storage, traffic, duration} {
		if len(marked) > 0 {
			worst := by.of(slices.MaxFunc(marked, func(a, b advise.Candidate) int { return cmp.Compare(by.of(a), by.of(b)) }))
			beaten = slices.DeleteFunc(beaten, func(c advise.Candidate) bool { return by.of(c) > 1.15*worst })
		}
	}
	beaten, frontier = sample(beaten, mostCandidates), sample(frontier, mostCandidates)
	left := len(a.Candidates) - len(beaten) - len(frontier)
	s.add(chart.Figure{
		Name: "frontier", Title: "The candidates and their frontier",
		Panels: []chart.Panel{
			scatter("Traffic against storage", storage, traffic, beaten, frontier, marked),
			scatter("Time against storage", storage, duration, beaten, frontier, marked),
			scatter("Time against traffic", traffic, duration, beaten, frontier, marked),
		},
		Caption: sentences("Each point is a code, a strategy and a tree, measured as the mean over the loss of each share. Lower and further left is better.",
			"A candidate is on the frontier if no other beats it on storage, traffic and time together; the steps trace the best in each pair of them.",
			when(left > 0, "Not drawn: %s, far from the frontier or too many to show.", count(left, "candidate", "candidates"))),
	})
	return s
}

func candidateName(c advise.Candidate) string {
	return fmt.Sprintf("%s with %s on the %s tree", cmp.Or(c.Code.Spec, c.Code.Family), c.Strategy, c.Tree)
}

// shortName leaves out n and k, which all candidates share.
func shortName(c advise.Candidate) string {
	_, pairs, _ := strings.Cut(c.Code.Spec, ":")
	own := slices.DeleteFunc(strings.Split(pairs, ","), func(p string) bool { return strings.HasPrefix(p, "n=") || strings.HasPrefix(p, "k=") })
	return join(" ", c.Code.Family, strings.Join(own, ","))
}

func adviceFindings(all []advise.Candidate, frontier int) (found []string) {
	if i := slices.IndexFunc(all, func(c advise.Candidate) bool { return c.Chosen }); i >= 0 {
		c := all[i]
		text := "The choice is " + candidateName(c)
		if j := slices.IndexFunc(all, func(c advise.Candidate) bool { return c.Baseline }); j >= 0 && j != i {
			text += fmt.Sprintf(". Beside Reed-Solomon with conventional repair, it needs %s, %s and %s",
				relative(c.Traffic, all[j].Traffic, "repair traffic"), relative(c.Seconds, all[j].Seconds, "time"), relative(c.Overhead, all[j].Overhead, "storage"))
		}
		found = append(found, text+".")
	}
	return append(found, fmt.Sprintf("The frontier holds %s of %s, each measured by real repairs.", number(frontier), count(len(all), "candidate", "candidates")))
}

func relative(x, base float64, what string) string {
	switch {
	case base <= 0 || !differ(x, base):
		return "the same " + what
	case x < base:
		return chart.Percent(1-x/base) + " less " + what
	}
	return chart.Percent(x/base-1) + " more " + what
}

func adviceTable(marked []advise.Candidate) Table {
	t := Table{Title: "The frontier and the baseline", Words: 4,
		Head: []string{"Code", "Strategy", "Tree", "Note", "l", "Storage (files)", "Traffic (shares)", "Time"},
		Note: when(len(marked) > tableRows, "The first %d of %s.", tableRows, number(len(marked)))}
	for _, c := range marked[:min(len(marked), tableRows)] {
		t.Rows = append(t.Rows, []string{c.Code.Spec, c.Strategy, c.Tree, join(", ", when(c.Chosen, "chosen"), when(c.Baseline, "baseline")),
			fmt.Sprint(c.Code.L), chart.Number(c.Overhead), chart.Number(c.Traffic), units.FormatDuration(c.Seconds)})
	}
	return t
}
