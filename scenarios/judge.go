package scenarios

import (
	"fmt"
	"strings"

	"github.com/regensim/regensim/internal/units"
)

// label names a result in a message.
func (r *Result) label() string {
	if r.Task == "retrieval" {
		return r.Strategy + " retrieval"
	}
	return fmt.Sprintf("%s repair of %s on the %s tree", r.Strategy, strings.Join(r.Failed, ", "), r.Tree)
}

// judge says of each result whether its bytes were right, once all are carried.
func (x *player) judge(cases []runCase) {
	corrupted := false
	for i := range x.notes {
		r, n := &x.report.Results[i], &x.notes[i]
		r.WrongSymbols, r.CorruptedBytes = n.Wrong, n.Corrupted
		r.Verified = n.Checked > 0 && n.Wrong == 0 && n.Undecoded == 0 && r.StripesLost == 0
		corrupted = corrupted || n.Corrupted > 0
		switch {
		case n.Undecoded > 0:
			x.failf("%s: a link corrupted more than its code corrects, so a hop could not decode; at noise.rate %g the code must correct that fraction, and none corrects 0.5",
				r.label(), x.Noise.Rate)
		case n.Wrong > 0:
			x.failf("%s: %d of the %d rebuilt symbols are wrong", r.label(), n.Wrong, n.Checked)
		}
		switch {
		case r.StripesLost > 0 && x.Stripes == 1:
			x.failf("%s: the data could not be rebuilt: %s", r.label(), n.whyLost)
		case r.StripesLost > 0:
			x.failf("%s: %d of %d stripes could not be rebuilt; in the first, %s", r.label(), r.StripesLost, r.StripesLost+r.StripesRepaired, n.whyLost)
		}
	}
	x.warnOfNoEffect(cases[0].task, corrupted)
}

// warnOfNoEffect says which troubles of the scenario did not show in its results.
func (x *player) warnOfNoEffect(t *task, corrupted bool) {
	for _, f := range t.faults {
		if !f.happened {
			x.warnf("the fault at %s changed nothing, since every repair had ended by then", units.FormatDuration(f.at))
		}
	}
	if symbol := x.report.ShareSize / int64(x.params.L); t.links != nil && t.links.Channel != nil && !t.links.Channel.Repaired() && x.report.Carried < symbol {
		x.warnf("only %s of each symbol's %s met the noise, so `verified` and `wrong_symbols` may miss damage; set data.carry to all",
			units.FormatSize(float64(x.report.Carried)), units.FormatSize(float64(symbol)))
	}
	if flip := x.Noise.Flip; flip != nil && !corrupted {
		x.warnf("noise.flip changed nothing, since no message went from %q to %q", flip[0].Name, flip[1].Name)
	}
}

func (w *world) failf(format string, args ...any) {
	w.report.Failures = append(w.report.Failures, fmt.Sprintf(format, args...))
}
