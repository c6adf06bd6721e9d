package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/regensim/regensim/reports/page"
)

func pageFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "html", Usage: "write a report to `FILE`, which works offline"},
		&cli.StringFlag{Name: "figures", Usage: "write the report's charts to `DIR`, as SVG and PDF"},
		&cli.StringFlag{Name: "echarts", EnvVars: []string{"SIM_ECHARTS"}, Usage: "put this copy of the ECharts script, a `FILE`, into the report"},
	}
}

// savePage writes the report and the figures, if the flags ask for either.
func savePage(c *cli.Context, build func() (*page.Page, error)) error {
	if c.String("html") == "" && c.String("figures") == "" {
		return nil
	}
	p, err := build()
	if err == nil && c.String("figures") != "" {
		_, err = p.WriteFigures(c.String("figures"))
	}
	if err != nil || c.String("html") == "" {
		return err
	}
	return withOutput(c, "html", func(w io.Writer) error { return p.WriteHTML(w, page.Options{ECharts: c.String("echarts")}) })
}
