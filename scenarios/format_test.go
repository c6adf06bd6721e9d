package scenarios_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/reports"
	"github.com/regensim/regensim/reports/page"
	"github.com/regensim/regensim/scenarios"
)

const fixture = "testdata/format1/every-key"

func runFixture(t *testing.T) *scenarios.Report {
	t.Helper()
	s, err := scenarios.Load(fixture + ".yaml")
	require.NoError(t, err)
	report, err := scenarios.Run(t.Context(), s)
	require.NoError(t, err)
	require.Empty(t, report.Failures)
	return report
}

// requireKept checks that all of the stored value is still there. Fields may be added.
func requireKept(t *testing.T, path string, stored, now any) {
	t.Helper()
	switch stored := stored.(type) {
	case map[string]any:
		require.IsType(t, stored, now, path)
		for key, value := range stored {
			requireKept(t, path+"."+key, value, now.(map[string]any)[key])
		}
	case []any:
		require.Len(t, now, len(stored), path)
		for i, value := range stored {
			requireKept(t, path, value, now.([]any)[i])
		}
	default:
		require.Equal(t, stored, now, path)
	}
}

func TestFormat1ScenariosAndResultsAreKept(t *testing.T) {
	text, err := os.ReadFile(fixture + ".json")
	require.NoError(t, err)
	var stored map[string]any
	require.NoError(t, json.Unmarshal(text, &stored))
	delete(stored, "version")
	delete(stored, "warnings") // their wording may change
	var opened scenarios.Report
	require.NoError(t, json.Unmarshal(text, &opened))
	fresh := runFixture(t)
	for _, report := range []*scenarios.Report{fresh, &opened} {
		var now any
		text, err := json.Marshal(report)
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(text, &now))
		requireKept(t, "", stored, now)
	}
	_, err = page.Open(fixture + ".json")
	require.NoError(t, err)

	// Columns may be added at the end.
	text, err = os.ReadFile(fixture + ".csv")
	require.NoError(t, err)
	var csv bytes.Buffer
	require.NoError(t, reports.WriteRuns(&csv, reports.CSV, fresh))
	rows := strings.Split(csv.String(), "\n")
	for i, row := range strings.Split(strings.TrimSpace(string(text)), "\n") {
		require.True(t, strings.HasPrefix(rows[i]+",", row+","), "%s\n%s", row, rows[i])
	}
}
