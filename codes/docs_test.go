package codes_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/internal/testenv"
)

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(append([]string{testenv.Root(t)}, path...)...))
	require.NoError(t, err)
	return string(text)
}

func TestThePageOnAddingAFamilyShowsTheExample(t *testing.T) {
	_, rest, _ := strings.Cut(read(t, "docs", "adding-a-family.md"), "```go\n")
	shown, _, _ := strings.Cut(rest, "```")
	require.Equal(t, read(t, "codes", "example_test.go"), shown)
}

func TestThePageOnCodesHasARowForEachFamily(t *testing.T) {
	page := read(t, "docs", "codes.md")
	for _, f := range codes.Families() {
		if f.Name != "pairs" {
			require.True(t, strings.Contains(page, "\n| `"+f.Name+"` |"), f.Name)
		}
	}
}
