package reports

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/prose"
	"github.com/regensim/regensim/internal/table"
	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/scenarios/advise"
)

// WriteAdvice prints advice. The table has the frontier and the baseline, unless
// all is set; JSON and CSV have every candidate.
func WriteAdvice(w io.Writer, format Format, a *advise.Advice, all bool) error {
	switch format {
	case JSON:
		return writeJSON(w, a)
	case CSV:
		t := table.New(strings.Fields("code family n k d l beta M strategy tree overhead traffic cross_rack seconds survives frontier baseline chosen")...)
		for _, c := range a.Candidates {
			t.Row(c.Code.Spec, c.Code.Family, c.Code.N, c.Code.K, c.Code.D, c.Code.L, c.Code.Beta, c.Code.M, c.Strategy, c.Tree,
				c.Overhead, c.Traffic, c.CrossRack, c.Seconds, c.Survives, c.Frontier, c.Baseline, c.Chosen)
		}
		return t.WriteCSV(w)
	}
	out := bufio.NewWriter(w)
	var baseline, chosen advise.Candidate
	measured := map[string]bool{}
	for _, c := range a.Candidates {
		if measured[c.Code.Spec] = true; c.Baseline {
			baseline = c
		}
		if c.Chosen {
			chosen = c
		}
	}
	share := float64(a.ShareSize)
	fmt.Fprintf(out, "%s, n=%d, k=%d, a file of %s; placement: %s\n", table.Printable(a.Topology), a.N, a.K, units.FormatSize(share*float64(a.K)), table.Printable(a.Placement))
	fmt.Fprintf(out, "Measured %s (%s with l <= %d) on the loss of each share, with verified bytes.\n",
		prose.Count(len(a.Candidates), "candidate", "candidates"), prose.Count(len(measured), "code", "codes"), a.MaxL)
	if !all {
		fmt.Fprintln(out, "These are the baseline and those that no other beats on overhead, traffic and time together:")
	}
	fmt.Fprintln(out)
	t, weaker := candidateTable(a, baseline, all)
	if err := t.Write(out); err != nil {
		return err
	}
	fmt.Fprintf(out, "\nChoice: %s by %s on the %s tree.\n", chosen.Code.Spec, chosen.Strategy, chosen.Tree)
	if !chosen.Baseline {
		fmt.Fprintf(out, "Against Reed-Solomon with conventional repair: %s traffic, %s time, %s storage.\n",
			change(chosen.Traffic, baseline.Traffic), change(chosen.Seconds, baseline.Seconds), change(chosen.Overhead, baseline.Overhead))
	}
	prose.Paragraph(out, "", "Rule: "+a.Rule+".")
	if weaker {
		prose.Paragraph(out, "", fmt.Sprintf("A code marked weaker has the same n and k as Reed-Solomon, but survives fewer losses: "+
			"some sets of %d lost shares destroy its data. It is never chosen.", baseline.Survives))
	}
	if len(a.TooLarge) > 0 {
		prose.Paragraph(out, "", leftOut(a))
	}
	for i, skipped := range a.Skipped {
		if i == 3 && !all {
			fmt.Fprintf(out, "Could not run %d more; --all lists them.\n", len(a.Skipped)-i)
			break
		}
		fmt.Fprintf(out, "Could not run %s\n", table.Printable(skipped))
	}
	return out.Flush()
}

// candidateTable also reports whether it shows a code that is less safe than the
// baseline. Unless all is set, one row stands for the candidates that tie.
func candidateTable(a *advise.Advice, baseline advise.Candidate, all bool) (t *table.Table, weaker bool) {
	t = table.New("code", "l", "strategy", "tree", "overhead", "traffic", "cross-rack", "time", "survives", "")
	racks := slices.ContainsFunc(a.Candidates, func(c advise.Candidate) bool { return c.CrossRack > 0 })
	for i, c := range a.Candidates {
		tied := i > 0 && a.Candidates[i-1].Ties(c)
		if !all && !c.Baseline && (tied || !c.Frontier) {
			continue
		}
		var marks []string
		mark := func(word string, applies bool) {
			if applies {
				marks = append(marks, word)
			}
		}
		mark("choice", c.Chosen)
		mark("baseline", c.Baseline)
		mark("frontier", c.Frontier && all)
		mark("weaker", c.Survives < baseline.Survives)
		weaker = weaker || c.Survives < baseline.Survives
		crossRack := ""
		if racks {
			crossRack = units.FormatSize(c.CrossRack * float64(a.ShareSize))
		}
		t.Row(c.Code.Spec, c.Code.L, c.Strategy, c.Tree, fmt.Sprintf("%.3f", c.Overhead), units.FormatSize(c.Traffic*float64(a.ShareSize)),
			crossRack, units.FormatDuration(c.Seconds), c.Survives, strings.Join(marks, ", "))
	}
	return t, weaker
}

// leftOut words the codes that are too large, and names the first that could have
// been chosen: one that stores no more than Reed-Solomon.
func leftOut(a *advise.Advice) string {
	text := fmt.Sprintf("Left out: %s with l > %d", prose.Count(len(a.TooLarge), "code", "codes"), a.MaxL)
	for _, c := range a.TooLarge {
		if new(big.Int).Mul(c.L, big.NewInt(int64(c.K))).Cmp(c.M) == 0 {
			text += fmt.Sprintf(", such as %s with l=%d", c.Spec, c.L)
			break
		}
	}
	return text + "; raise --max-l to try more."
}

// change words x against a baseline, as in "38% less".
func change(x, baseline float64) string {
	switch percent := 100 * (x - baseline) / baseline; {
	case percent <= -0.5:
		return fmt.Sprintf("%.0f%% less", -percent)
	case percent >= 0.5:
		return fmt.Sprintf("%.0f%% more", percent)
	}
	return "the same"
}
