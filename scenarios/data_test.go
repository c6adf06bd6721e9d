package scenarios_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/internal/seeded"
	"github.com/regensim/regensim/internal/testenv"
)

func randomFile(t *testing.T, size int) string {
	t.Helper()
	content, source := make([]byte, size), seeded.Source(1, "test file")
	seeded.Fill(content, &source)
	return "data.file=" + write(t, "data.bin", string(content))
}

func TestARealFileOnAbilene(t *testing.T) {
	report := verified(t, "topology="+testenv.Shared(t, "topologies", "Abilene.gml"), "code=atrahasis:n=11,k=7,d=9",
		randomFile(t, 10_000_000), "repair.failed=each", "retrieval.collector=Chicago")
	require.Len(t, report.Results, 2*11+2)
	require.EqualValues(t, 95239, report.Carried) // 10 MB over M = 105 symbols, rounded up
	require.EqualValues(t, 15*95239, report.ShareSize)
}

func TestFilesOfAwkwardSizes(t *testing.T) {
	for _, size := range []int{0, 1, 11, 12, 13, 200_003} {
		file := randomFile(t, size)
		for _, field := range []int{256, 65536, 11, 257, 32} {
			for _, stripes := range []int{1, 3} {
				report := verified(t, figure2, fmt.Sprint("code=pm-msr:k=4,field=", field), file, fmt.Sprint("stripes=", stripes), "repair.failed=0", "retrieval.collector=0")
				require.GreaterOrEqual(t, report.Carried*12*int64(stripes), int64(size), "all of the file is carried")
			}
		}
	}
}

func TestCarriedAndCountedSizes(t *testing.T) {
	for data, want := range map[string][2]int64{
		"{}":                                {64, 24 * 64},
		"{share_size: 6 GiB}":               {64, 24 << 30},
		"{share_size: 600, carry: all}":     {100, 2400},
		"{share_size: 600KB, carry: 1 KiB}": {1024, 2400_000},
		"{share_size: 12}":                  {2, 48},
	} {
		report := verified(t, figure2, atrahasis, "repair.failed=0", "data="+data)
		require.Equal(t, want, [2]int64{report.Carried, report.Results[1].Bytes}, data)
	}
}

func TestTheSeedDecidesEverything(t *testing.T) {
	output := func(seed int) string {
		report := verified(t, "topology=regular:n=30,degree=3", "code=pm-msr:n=12,k=4", "placement=random", "stripes=40", "noise.rate=0.05",
			"repair={failed: first, replace: anywhere, parallel: 4, tree: [bfs, chain]}", fmt.Sprint("seed=", seed))
		text, err := json.Marshal(report.Results)
		require.NoError(t, err)
		return string(text)
	}
	first := output(1)
	require.NotEqual(t, first, output(2))
	require.Equal(t, first, output(1))
}
