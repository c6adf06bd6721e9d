package limits_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/internal/limits"
)

func TestTheManualListsEveryLimit(t *testing.T) {
	page, err := os.ReadFile("../../docs/limits.md")
	require.NoError(t, err)
	for _, l := range limits.All() {
		require.Contains(t, strings.ReplaceAll(string(page), ",", ""), fmt.Sprintf("| %s | %d | `%s` |", l.What, l.Default, l.Env))
	}
}
