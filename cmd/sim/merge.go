package main

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/regensim/regensim/internal/progress"
	"github.com/regensim/regensim/scenarios/sweep"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:        "merge",
		Usage:       "join the folders of a sweep's shards, and name missing or conflicting points",
		UsageText:   "sim merge DIR... --out DIR [FLAGS]",
		Description: "Example:\n  sim merge shards/* --out all",
		Flags:       append([]cli.Flag{outFlag(), formatFlag()}, pageFlags()...),
		Action: func(c *cli.Context) error {
			if err := checkArgs(c, 1, many, "out"); err != nil {
				return err
			}
			f, err := format(c)
			if err != nil {
				return err
			}
			if err := checkSweepPage(c, nil); err != nil {
				return err
			}
			bar := progress.New(os.Stderr, "merge")
			outcome, err := sweep.Merge(c.Context, c.Args().Slice(), c.String("out"))
			if bar.Close(); err != nil {
				return err
			}
			return showSweep(c, f, outcome)
		},
	}
}
