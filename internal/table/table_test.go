package table

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAlignment(t *testing.T) {
	table := New("name", "unused", "size")
	table.Row("札幌", "", "1.5 KiB")
	table.Row("a\x1b[2Jb", "", 7)
	var out strings.Builder
	require.NoError(t, table.Write(&out))
	require.Equal(t, "name       size\n札幌    1.5 KiB\na [2Jb        7\n", out.String())
}

func TestCellsStayText(t *testing.T) {
	table := New("=1+1", " @SUM(A1)", "+x", "-x", "-2.5", "a,b", `say "hi"`, "two\nlines", "\tx")
	var out strings.Builder
	require.NoError(t, table.WriteCSV(&out))
	cells, err := csv.NewReader(strings.NewReader(out.String())).Read()
	require.NoError(t, err)
	require.Equal(t, []string{"'=1+1", "' @SUM(A1)", "'+x", "'-x", "-2.5", "a,b", `say "hi"`, "two\nlines", "'\tx"}, cells)
}
