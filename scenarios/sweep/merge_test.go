package sweep_test

import (
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/scenarios/sweep"
)

func shards(t *testing.T, count int) (dirs []string) {
	for i := range count {
		dirs = append(dirs, runIn(t, t.TempDir(), load(t, standard), sweep.Options{Shard: sweep.Shard{Index: i, Count: count}}).Dir)
	}
	return dirs
}

func merge(t *testing.T, out string, dirs ...string) *sweep.Outcome {
	o, err := sweep.Merge(t.Context(), dirs, out)
	require.NoError(t, err)
	return o
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	want := run(t, standard)
	for _, count := range []int{1, 4, 20} {
		dirs := shards(t, count)
		points := int64(0)
		for _, dir := range dirs {
			f, err := sweep.Open(dir)
			require.NoError(t, err)
			assert.InDelta(t, 18/float64(count), f.Done+f.Skipped, 0.99, "shards are equal to within a point")
			points += f.Done + f.Skipped
		}
		assert.EqualValues(t, 18, points)
		o := merge(t, t.TempDir(), dirs...)
		assert.True(t, o.OK())
		requireSameTables(t, want, o)
		assert.Zero(t, runIn(t, o.Dir, load(t, standard), sweep.Options{}).Ran)
		requireSameTables(t, want, merge(t, dirs[count-1], append(dirs, dirs[0])...))
	}
}

func TestMergeKeepsWhatItsOutputHad(t *testing.T) {
	out := run(t, standard).Dir
	more := runIn(t, t.TempDir(), load(t, standard, "sweep.seed=[7]"), sweep.Options{}).Dir
	requireSameTables(t, runIn(t, t.TempDir(), load(t, standard, "sweep.seed={from: 1, to: 7}"), sweep.Options{}), merge(t, out, more))
}

func TestAddedSeedsMoveNoPointToAnotherShard(t *testing.T) {
	var ran int64
	for i, dir := range shards(t, 4) {
		ran += runIn(t, dir, load(t, standard, "sweep.seed={from: 1, to: 7}"), sweep.Options{Shard: sweep.Shard{Index: i, Count: 4}}).Ran
	}
	assert.EqualValues(t, 2, ran)
}

func TestMergeNamesMissingPoints(t *testing.T) {
	dirs, out := shards(t, 4), t.TempDir()
	lost, err := sweep.Open(dirs[2])
	require.NoError(t, err)
	o := merge(t, out, dirs[0], dirs[1], dirs[3])
	assert.False(t, o.OK())
	assert.Equal(t, lost.Done+lost.Skipped, o.Missing.Count)
	assert.Len(t, rows(t, o, "missing.csv"), int(o.Missing.Count))
	assert.Regexp(t, `^code.k=\d seed=\d$`, o.Missing.First[0].Point)
	assert.Contains(t, o.Missing.First[0].Reason, "shard 2/4")

	requireSameTables(t, run(t, standard), merge(t, out, dirs[2]))
	assert.NoFileExists(t, filepath.Join(out, "missing.csv"))
}

func TestMergeNamesConflictsAndLeavesThemOut(t *testing.T) {
	a, b := run(t, standard), runIn(t, t.TempDir(), load(t, standard), sweep.Options{Jobs: 1})
	first, rest, _ := strings.Cut(read(t, b.Dir, "regensim.journal"), "\n")
	body := strings.Replace(first[9:], ",true,", ",false,", 1)
	put(t, filepath.Join(b.Dir, "regensim.journal"), fmt.Sprintf("%08x\t%s\n%s", crc32.Checksum([]byte(body), crc32.MakeTable(crc32.Castagnoli)), body, rest))

	o := merge(t, t.TempDir(), a.Dir, b.Dir)
	assert.False(t, o.OK())
	assert.Equal(t, []sweep.Problem{{Point: "code.k=3 seed=1", Reason: "its results in " + a.Dir + " and in " + b.Dir + " differ"}}, o.Conflicting.First)
	assert.EqualValues(t, 11, o.Done)
	o = runIn(t, o.Dir, load(t, standard), sweep.Options{})
	assert.EqualValues(t, 1, o.Ran)
	requireSameTables(t, a, o)
}

func TestMergeJoinsListsOfValues(t *testing.T) {
	low, high := run(t, standard, "sweep.seed={from: 1, to: 2}"), run(t, standard, "sweep.seed=[6, 3, 4, 5]")
	o := merge(t, t.TempDir(), high.Dir, low.Dir)
	requireSameTables(t, run(t, standard), o)
	f, err := sweep.Open(o.Dir)
	require.NoError(t, err)
	requireSameTables(t, o, run(t, f.Scenario))
}

func TestMergeRefusesStrangers(t *testing.T) {
	ours, theirs := run(t, standard).Dir, run(t, standard, "topology.degree=4").Dir
	before, out := snapshot(t, theirs), filepath.Join(t.TempDir(), "out")
	for want, dirs := range map[string][]string{
		"another scenario than": {ours, theirs, out},
		"another scenario (":    {ours, theirs},
		"not a sweep's folder":  {ours, t.TempDir(), out},
		"is a file":             {filepath.Join(ours, "results.csv"), out},
		"no folder to merge":    {out},
	} {
		_, err := sweep.Merge(t.Context(), dirs[:len(dirs)-1], dirs[len(dirs)-1])
		assert.ErrorContains(t, err, want)
	}
	assert.NoDirExists(t, out)
	assert.Equal(t, before, snapshot(t, theirs))
}
