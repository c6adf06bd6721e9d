package main

import (
	"github.com/urfave/cli/v2"
)

func pageFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "html", Usage: "write a report to `FILE`, which works offline"},
		&cli.StringFlag{Name: "figures", Usage: "write the report's charts to `DIR`, as SVG and PDF"},
		&cli.StringFlag{Name: "echarts", EnvVars: []string{"SIM_ECHARTS"}, Usage: "put this copy of the ECharts script, a `FILE`, into the report"},
	}
}
