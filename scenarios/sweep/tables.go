package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/regensim/regensim/internal/atomicfile"
	"github.com/regensim/regensim/internal/table"
	"github.com/regensim/regensim/scenarios/sweep/internal/journal"
)

// tables writes a folder's CSV files from the records that it is given in order,
// and counts them in an Outcome.
type tables struct {
	*Outcome
	files   map[string]io.Writer
	summary *summariser
	// name is the cell that starts each row of results, unless the name is swept.
	name []byte
	line []byte
}

// writeTables replaces the tables of o's folder with what fill gives them. Each
// is written whole or not at all, and a list of problems only if there are some.
func writeTables(o *Outcome, fill func(*tables) error) error {
	t := &tables{Outcome: o, files: map[string]io.Writer{}}
	return t.within(tableFiles, func() error {
		if err := t.start(); err != nil {
			return err
		}
		if err := fill(t); err != nil {
			return err
		}
		return t.summary.flush()
	})
}

// within calls fill with all the named files open.
func (t *tables) within(names []string, fill func() error) error {
	if len(names) == 0 {
		return fill()
	}
	name, path := names[0], filepath.Join(t.Dir, names[0])
	unwanted := errors.New("nothing to list")
	err := atomicfile.Write(path, func(w io.Writer) error {
		t.files[name] = w
		err := t.within(names[1:], fill)
		listed := []string{t.Skipped.File, t.Failed.File, t.Missing.File, t.Conflicting.File}
		if err == nil && name != resultsFile && name != summaryFile && !slices.Contains(listed, path) {
			return unwanted
		}
		return err
	})
	if errors.Is(err, unwanted) {
		os.Remove(path)
		return nil
	}
	return err
}

func (t *tables) write(file string, line []byte) error {
	t.line = line[:0]
	_, err := t.files[file].Write(line)
	return err
}

// start writes the headers of the two tables that every folder has.
func (t *tables) start() error {
	m := t.manifest
	var header []byte
	if !slices.Contains(m.grid.Paths(), namePath) {
		header, t.name = table.AppendCells(nil, namePath), table.AppendCells(nil, m.Name)
	}
	t.summary = newSummariser(m, func(g Group) error {
		if t.Groups++; t.Groups <= keptGroups {
			t.first = append(t.first, g)
		}
		return t.write(summaryFile, g.appendLine(t.line))
	})
	header = table.EndLine(table.AppendCells(table.AppendCells(header, m.grid.Paths()...), m.Columns...))
	return errors.Join(t.write(resultsFile, header), t.write(summaryFile, summaryHeader(t.Paths)))
}

// add takes the next record.
func (t *tables) add(record *journal.Record) error {
	if record.Status == journal.Skipped {
		return t.problem(&t.Skipped, skippedFile, record.Values, record.Note)
	}
	if record.Status == journal.Failed {
		if err := t.problem(&t.Failed, failedFile, record.Values, record.Note); err != nil {
			return err
		}
	}
	t.Done, t.Rows = t.Done+1, t.Rows+int64(len(record.Rows))
	start := table.AppendCells(slices.Clone(t.name), record.Values...)
	for _, row := range record.Rows {
		if err := t.write(resultsFile, append(append(append(t.line, start...), row...), '\n')); err != nil {
			return err
		}
	}
	return t.summary.add(record)
}

// problem counts a point among kind, and lists it in file.
func (t *tables) problem(kind *Problems, file string, values []string, reason string) error {
	g := t.manifest.grid
	line := t.line
	if kind.Count == 0 {
		path := filepath.Join(t.Dir, file)
		if t.Missing.File != path && t.Conflicting.File != path { // these two share a file
			line = table.EndLine(table.AppendCells(table.AppendCells(line, g.Paths()...), "reason"))
		}
		kind.File = path
	}
	kind.add(g.Name(values), reason)
	return t.write(file, table.EndLine(table.AppendCells(table.AppendCells(line, values...), reason)))
}

// tabulate writes the tables of o's folder from its journal.
func tabulate(ctx context.Context, o *Outcome) error {
	records, err := o.manifest.openJournals(o.Dir)
	if err != nil {
		return err
	}
	defer records.Close()
	return writeTables(o, func(t *tables) error {
		return records.Walk(ctx, o.manifest.grid, func(_ int64, e journal.Entry) error {
			if !e.Found() {
				return nil
			}
			record, err := records.Read(e)
			if err != nil {
				return err
			}
			return t.add(record)
		})
	})
}

// checkValid refuses a sweep of which every point was skipped.
func (o *Outcome) checkValid() error {
	if o.Skipped.Count < o.Points {
		return nil
	}
	first := o.Skipped.First[0]
	return fmt.Errorf("no point of the sweep is valid (%s lists all %d); at %s: %s", o.Skipped.File, o.Points, first.Point, first.Reason)
}
