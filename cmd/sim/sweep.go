package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/regensim/regensim/internal/progress"
	"github.com/regensim/regensim/reports"
	"github.com/regensim/regensim/reports/page"
	"github.com/regensim/regensim/scenarios"
	"github.com/regensim/regensim/scenarios/sweep"
)

func outFlag() cli.Flag {
	return &cli.StringFlag{Name: "out", Usage: "keep the results in the folder `DIR`"}
}

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name:      "sweep",
		Usage:     "run a scenario at every combination of its swept values; run it again to resume",
		UsageText: "sim sweep SCENARIO --out DIR [FLAGS]",
		Description: "Examples:\n" +
			"  sim sweep sweep-rate --out rate --html rate.html\n" +
			"  sim sweep my.yaml --set 'sweep.seed={from: 1, to: 100}' --shard 0/4 --out shards/0",
		Flags: append([]cli.Flag{
			outFlag(),
			&cli.IntFlag{Name: "jobs", Usage: "run `N` points at once", DefaultText: "one for each core"},
			&cli.StringFlag{Name: "shard", Usage: "run one share of the points: `I/N` (I from 0), auto in a Slurm array, or auto/N in a Kubernetes indexed job"},
			&cli.BoolFlag{Name: "dry-run", Usage: "list and count the points, and run none", DisableDefaultText: true},
			setFlag(), formatFlag(),
		}, pageFlags()...),
		Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	var needed []string
	if !c.Bool("dry-run") {
		needed = []string{"out"}
	}
	if err := checkArgs(c, 1, 1, needed...); err != nil {
		return err
	}
	f, err := format(c)
	if err != nil {
		return err
	}
	if err := checkPositive(c, "jobs"); err != nil {
		return err
	}
	options := sweep.Options{Jobs: c.Int("jobs")}
	if c.IsSet("shard") {
		if options.Shard, err = sweep.ParseShard(c.String("shard"), os.Getenv); err != nil {
			return err
		}
	}
	s, err := scenarios.Load(c.Args().First(), c.StringSlice("set")...)
	if err != nil {
		return err
	}
	var inputs []string
	if c.Bool("dry-run") || c.IsSet("html") {
		preview, err := sweep.NewPreview(c.Context, s, c.String("out"), options.Shard)
		if err != nil {
			return err
		}
		if inputs = preview.Inputs; c.Bool("dry-run") {
			return reports.WritePreview(c.Context, os.Stdout, f, preview)
		}
	}
	if err := checkSweepPage(c, inputs); err != nil {
		return err
	}
	bar := progress.New(os.Stderr, "sweep")
	options.Progress = bar.Set
	outcome, err := sweep.Run(c.Context, s, c.String("out"), options)
	if bar.Close(); err != nil {
		return err
	}
	return showSweep(c, f, outcome)
}

// checkSweepPage lets the report go into the sweep's folder, which need not
// exist yet, but not over any of the sweep's own files.
func checkSweepPage(c *cli.Context, inputs []string) error {
	html := c.String("html")
	if html != "" && sameFolder(filepath.Dir(html), c.String("out")) {
		if !strings.HasPrefix(strings.ToLower(filepath.Ext(html)), ".htm") {
			return fmt.Errorf("--html %s lies among the sweep's own files; give it a name that ends in .html", html)
		}
		if _, err := os.Stat(html); err != nil {
			return nil //nolint:nilerr // there is nothing to overwrite
		}
	}
	return checkOutputs(c, inputs, "html")
}

func sameFolder(a, b string) bool {
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

// showSweep writes all the outputs of a sweep or a merge.
func showSweep(c *cli.Context, f reports.Format, outcome *sweep.Outcome) error {
	// Files go first, since a closed pipe ends the program.
	pageErr := savePage(c, func() (*page.Page, error) {
		folder, err := sweep.Open(outcome.Dir)
		if err != nil {
			return nil, err
		}
		return page.ForSweep(folder)
	})
	warn(outcome.Warnings)
	return conclude(reports.SweepFailures(outcome), pageErr, reports.WriteSweep(os.Stdout, f, outcome))
}
