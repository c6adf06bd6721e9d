package graphfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/internal/testenv"
)

// The counts in expected.tsv are NetworkX's, confirmed by igraph.
func checkCounts(t *testing.T, dir string) {
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	require.NoError(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			raw, err := os.ReadFile(filepath.Join(dir, cells[0]))
			require.NoError(t, err)
			// The content decides the format, whatever the file is called.
			for _, name := range []string{cells[0], "network", "network.gml", "network.csv", "network.JSON"} {
				path := filepath.Join(t.TempDir(), name)
				require.NoError(t, os.WriteFile(path, raw, 0o600))
				g, _, err := Read(path)
				require.NoError(t, err, name)
				require.Equal(t, strings.Join(cells[1:4], " "), fmt.Sprint(g.Len(), g.EdgeCount(), g.Components()), name)
			}
		})
	}
}

func TestAwkwardFiles(t *testing.T) { checkCounts(t, "testdata/awkward") }

func TestPublicFiles(t *testing.T) { checkCounts(t, testenv.Shared(t, "topologies")) }
