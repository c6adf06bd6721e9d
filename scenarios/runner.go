package scenarios

import (
	"context"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/internal/version"
	"github.com/regensim/regensim/scenarios/internal/config"
	"github.com/regensim/regensim/scenarios/internal/memo"
)

// Runner runs scenarios. It keeps the codes and graphs that it has built lately,
// so a file that changes needs a new Runner. The zero value is ready, and Run is
// safe for concurrent use if the callbacks are.
type Runner struct {
	// TotalsOnly leaves links, timelines, the network and the scenario's text out of reports.
	TotalsOnly bool
	// Trace, if set, is given every transfer. An error from it ends the run.
	Trace func(Transfer) error
	// Progress, if set, is told how much of the current phase of a run is done.
	Progress func(done, total int64)

	codes  memo.Cache[codes.Spec, builtCode]
	graphs memo.Cache[graphKey, builtGraph]
}

// Run runs a scenario with a new Runner.
func Run(ctx context.Context, s *Scenario) (*Report, error) { return new(Runner).Run(ctx, s) }

// Run does each task of the scenario with each strategy, leaving its sweep aside.
// An error means bad input or a cancelled ctx. A run that ends with wrong bytes,
// lost data or an unexpected total gives a report with Failures.
func (r *Runner) Run(ctx context.Context, s *Scenario) (*Report, error) {
	return r.run(ctx, s, outputs{r.TotalsOnly, r.Trace, r.Progress})
}

// outputs says what one run is to tell, as the Runner's fields of the same names do.
type outputs struct {
	totalsOnly bool
	trace      func(Transfer) error
	progress   func(done, total int64)
}

func (r *Runner) run(ctx context.Context, s *Scenario, out outputs) (*Report, error) {
	c, err := config.Decode(s.source())
	if err != nil {
		return nil, err
	}
	w, err := r.newWorld(ctx, s.source(), c)
	if err != nil {
		return nil, err
	}
	defer w.data.Close()
	if c.Sweep != nil {
		w.warnf("%s: only the scenario's own values were run; `sim sweep` runs its sweep", s.source().Place("sweep"))
	}
	cases, err := w.cases()
	if err != nil {
		return nil, err
	}
	x := newPlayer(out, w, len(cases))
	for i := range cases {
		if err := x.play(ctx, i, &cases[i]); err != nil {
			return nil, err
		}
	}
	if err := x.checker.Finish(ctx); err != nil {
		return nil, err
	}
	report := w.report
	x.judge(cases)
	w.checkExpectations()
	if !out.totalsOnly {
		report.Version, report.Scenario, report.Network = version.String(), s.YAML(), x.network()
	}
	return report, nil
}
