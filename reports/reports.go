// Package reports prints results as a table for people, or as JSON or CSV for
// programs. Package page draws them as HTML and figures.
package reports

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/regensim/regensim/internal/resultcsv"
	"github.com/regensim/regensim/internal/table"
	"github.com/regensim/regensim/scenarios"
)

// Format is a way to print results.
type Format string

// The formats.
const (
	Table Format = "table"
	JSON  Format = "json"
	CSV   Format = "csv"
)

// WriteRuns prints reports: as JSON one object on a line for each, and as CSV one
// header and a row for each result.
func WriteRuns(w io.Writer, f Format, runs ...*scenarios.Report) error {
	out := bufio.NewWriter(w)
	if f == CSV {
		fmt.Fprintln(out, strings.Join(resultcsv.Columns(), ","))
	}
	for i, rep := range runs {
		var err error
		switch f {
		case JSON:
			err = writeJSON(out, rep)
		case CSV:
			for j := range rep.Results {
				_, err = out.Write(append(resultcsv.AppendRow(out.AvailableBuffer(), rep, &rep.Results[j]), '\n'))
			}
		default:
			if i > 0 {
				fmt.Fprintln(out)
			}
			err = writeRunTable(out, rep)
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeJSON(w io.Writer, value any) error { return json.NewEncoder(w).Encode(value) }

// write prints a value as JSON, or else its table.
func write(w io.Writer, f Format, value any, t *table.Table) error {
	switch f {
	case JSON:
		return writeJSON(w, value)
	case CSV:
		return t.WriteCSV(w)
	default:
		return t.Write(w)
	}
}

// paragraph prints text wrapped for a terminal, each line after the indent.
func paragraph(w io.Writer, indent, text string) {
	const width = 96
	line := ""
	for word := range strings.FieldsSeq(table.Printable(text)) {
		if line != "" && len(indent)+len(line)+len(word) > width {
			fmt.Fprintln(w, indent+line)
			line = ""
		}
		line = strings.TrimSpace(line + " " + word)
	}
	fmt.Fprintln(w, indent+line)
}

// figure prints a count or a mean, with at most one decimal.
func figure(x float64) string { return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 1, 64), ".0") }

// percent prints part as a share of whole. A share that is not nothing never shows as 0%.
func percent(part, whole float64) string {
	if text := figure(100 * part / whole); text != "0" || part == 0 {
		return text + "%"
	}
	return "under 0.1%"
}

// count prints a number with its noun.
func count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
