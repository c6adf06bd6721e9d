package graphfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// fuzzFormat checks that any input gives a graph or an error that names the
// file, and that the graph reads back from the format's own export.
func fuzzFormat(f *testing.F, extensions ...string) {
	paths, err := filepath.Glob("testdata/*/*.*")
	require.NoError(f, err)
	for _, path := range paths {
		if slices.Contains(extensions, filepath.Ext(path)) {
			raw, err := os.ReadFile(path)
			require.NoError(f, err)
			f.Add(string(raw))
		}
	}
	for _, c := range readable() {
		if slices.Contains(extensions, filepath.Ext(c.file)) {
			f.Add(c.content)
		}
	}
	name := "g" + extensions[0]
	f.Fuzz(func(t *testing.T, content string) {
		g, _, err := read(name, content)
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), name), err)
			return
		}
		require.Positive(t, g.Len())
		checkReadsBack(t, g, name)
	})
}

func FuzzGML(f *testing.F)      { fuzzFormat(f, ".gml") }
func FuzzGraphML(f *testing.F)  { fuzzFormat(f, ".graphml") }
func FuzzDOT(f *testing.F)      { fuzzFormat(f, ".dot") }
func FuzzJSON(f *testing.F)     { fuzzFormat(f, ".json") }
func FuzzEdgeList(f *testing.F) { fuzzFormat(f, ".csv", ".txt") }
