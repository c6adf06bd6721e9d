package sweep_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/scenarios"
	"github.com/regensim/regensim/scenarios/sweep"
)

// base ends in the key "sweep", so that a test can add lines of axes.
const base = `topology: {kind: regular, n: 8, degree: 3}
code: {family: rs, n: 8, k: 4}
repair: {failed: each}
sweep:
`

// standard has 18 points, of which the 6 with k=9 are impossible.
const standard = base + `  seed: {from: 1, to: 6}
  code.k: [3, 9, 5]
`

func put(t testing.TB, path, content string) string {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func read(t testing.TB, elem ...string) string {
	data, err := os.ReadFile(filepath.Join(elem...))
	require.NoError(t, err)
	return string(data)
}

// snapshot returns the content and time of each file in dir.
func snapshot(t testing.TB, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		info, err := entry.Info()
		require.NoError(t, err)
		files[entry.Name()] = info.ModTime().String() + read(t, dir, entry.Name())
	}
	return files
}

func loadFile(t testing.TB, path string, overrides ...string) *scenarios.Scenario {
	s, err := scenarios.Load(path, overrides...)
	require.NoError(t, err)
	return s
}

func load(t testing.TB, text string, overrides ...string) *scenarios.Scenario {
	return loadFile(t, put(t, filepath.Join(t.TempDir(), "s.yaml"), text), overrides...)
}

func runIn(t testing.TB, dir string, s *scenarios.Scenario, o sweep.Options) *sweep.Outcome {
	outcome, err := sweep.Run(t.Context(), s, dir, o)
	require.NoError(t, err)
	return outcome
}

func run(t testing.TB, text string, overrides ...string) *sweep.Outcome {
	return runIn(t, t.TempDir(), load(t, text, overrides...), sweep.Options{})
}

// rows reads one of an outcome's tables with the standard library's reader.
func rows(t testing.TB, o *sweep.Outcome, file string) []map[string]string {
	lines, err := csv.NewReader(strings.NewReader(read(t, o.Dir, file))).ReadAll()
	require.NoError(t, err)
	var all []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range line {
			row[lines[0][i]] = cell
		}
		require.Len(t, row, len(line), "a column is named twice in %v", lines[0])
		all = append(all, row)
	}
	return all
}

func requireSameTables(t testing.TB, want, got *sweep.Outcome) {
	t.Helper()
	for _, file := range []string{"results.csv", "summary.csv"} {
		require.Equal(t, read(t, want.Dir, file), read(t, got.Dir, file), file)
	}
	if want.Skipped.Count > 0 {
		require.Equal(t, read(t, want.Dir, "skipped.csv"), read(t, got.Dir, "skipped.csv"))
	}
}
