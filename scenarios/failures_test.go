package scenarios_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOneFlippedByteFailsVerification(t *testing.T) {
	report := run(t, figure2, atrahasis, "repair.failed=0", "retrieval.collector=0", "noise.flip=[3,1]")
	require.Len(t, report.Failures, 4)
	for _, r := range report.Results {
		require.False(t, r.Verified)
		require.EqualValues(t, 1, r.CorruptedBytes)
		require.Positive(t, r.WrongSymbols)
	}
	idle := verified(t, figure2, atrahasis, "repair.failed=0", "noise.flip=[1,3]")
	require.Contains(t, idle.Warnings[0], "changed nothing")
}

func TestPropositionVI1NoisyLinks(t *testing.T) {
	base := []string{figure2, atrahasis, "repair.failed=0", "data={share_size: 24KiB, carry: all}"}
	clean := verified(t, base...)
	for i, r := range verified(t, append(base, "noise.rate=0.1")...).Results {
		require.InEpsilon(t, 1.25*float64(clean.Results[i].Bytes), r.Bytes, 0.02)
		require.InEpsilon(t, 0.1*float64(r.Bytes), r.CorruptedBytes, 0.05, "links really corrupt a tenth")
		require.Equal(t, clean.Results[i].Symbols, r.Symbols)
	}
	for _, noise := range []string{"{rate: 0.1, protect: false}", "{rate: 0.1, corrects: 0.05}", "{rate: 0.007, corrects: 0.004}", "{rate: 0.5}", "{rate: 1}"} {
		report := run(t, append(base, "noise="+noise)...)
		require.Len(t, report.Failures, 2, noise)
		for _, r := range report.Results {
			require.False(t, r.Verified, noise)
			require.EqualValues(t, 6, r.WrongSymbols, noise)
		}
	}
}

func TestSeveralLostShares(t *testing.T) {
	for _, c := range []struct {
		code, failed, force, method string
		helperSymbols, symbols      int64
	}{
		{"atrahasis:n=9,k=5,d=6", "[0,1]", "auto", "joint", 27, 27 + 6}, // Duursma and Wang, Appendix A
		{"atrahasis:n=9,k=5,d=6", "[0,1]", "sequential", "sequential", 2 * 18, 2 * 18},
		{"atrahasis:n=9,k=5,d=6", "[0,1]", "decode", "decode", 30, 30 + 6},
		{"atrahasis:n=9,k=7,d=8", "[3,1]", "auto", "decode", 140, 140 + 20}, // fewer than d survive
		{"clay:n=12,k=9,d=11", "[0,1]", "auto", "joint", 10 * 54, 10*54 + 81},
		{"pm-msr:n=10,k=4,d=6", "[0,1]", "auto", "sequential", 2 * 6, 2 * 6},
		{"rs:n=9,k=6", "[0,1,2]", "auto", "decode", 6, 6 + 2},
		{"lrc:k=12,local=2,global=2", "[0,6]", "auto", "sequential", 2 * 6, 2 * 6},
		{"lrc:k=12,local=2,global=2", "[0,15]", "auto", "decode", 12, 12 + 1}, // 6 + 12 in turn
	} {
		r := verified(t, "topology=complete:n=16", "code="+c.code, "repair.failed="+c.failed, "repair.method="+c.force).Results[0]
		require.Equal(t, []any{c.method, c.helperSymbols, c.symbols}, []any{r.Method, r.HelperSymbols, r.Symbols}, "%+v", c)
		require.Nil(t, r.Bound, "the paper has none for several shares")
	}
}

func TestALostVertexRelaysNothing(t *testing.T) {
	// On the ring 0..7, with 1 lost too, vertex 0 must go the long way round.
	r := verified(t, "topology=ring:n=8", "code=rs:k=3", "repair.failed=[0,1]").Results[0]
	require.Equal(t, []string{"7", "6", "5"}, r.Helpers)
	// On a path, vertex 0 can be reached only once vertex 1 is back.
	r = verified(t, "topology=path:n=6", "code=rs:k=3", "repair.failed=[0,1]").Results[0]
	require.EqualValues(t, 2*3, r.HelperSymbols, "two decodings of three shares")

	report := run(t, "topology=path:n=7", "code=rs:k=4", "repair.failed=[2,4]")
	require.Equal(t, []string{"2", "4", "5", "6"}, report.Results[0].Missing)
	require.False(t, report.Results[0].Verified)
	require.Contains(t, report.Failures[0], "missing are the shares on: 2, 4, 5, 6")
}

func TestChosenHelpersAreExactForSeveralSharesToo(t *testing.T) {
	base := []string{"topology=complete:n=9", "code=rs:k=3", "repair.failed=0,1"}
	require.Equal(t, []string{"4", "6", "8"}, verified(t, append(base, "repair.helpers=4,6,8")...).Results[0].Helpers)
	for helpers, want := range map[string]string{"2,3": "too few helpers in repair.helpers", "2,3,4,5": "uses just 3"} {
		_, err := try(append(base, "repair.helpers="+helpers)...)
		require.ErrorContains(t, err, want)
	}
}

func TestWarningsAboutWhatResultsDoNotShow(t *testing.T) {
	for want, overrides := range map[string][]string{
		"may miss damage":                {"noise={rate: 0.0001, protect: false}"},
		"every repair had ended":         {"repair.faults={at: 1h, vertex: 3}"},
		"1 of the lost shares had been":  {"repair={failed: [0, 1], method: sequential, faults: {at: 1.5s, vertex: 0}}"},
		"no link joins two switches":     {"topology.uplink=1Gbps"},
		"and with it bandwidth: 10 Gbps": {"topology.bandwidth=10 Gbps", "topology=ring:n=6"},
	} {
		base := []string{"topology=complete:n=6", "code=rs:k=3", "data.share_size=125MB", "repair.failed=0"}
		require.Contains(t, run(t, append(base, overrides...)...).Warnings[0], want)
	}
}

func TestFaultDuringARepair(t *testing.T) {
	// Three helpers send 1000 B each at 1000 B/s, on links of their own.
	base := []string{"topology=complete:n=6", "topology.bandwidth=1000B/s", "code=rs:k=3", "data.share_size=1000", "repair.failed=0"}
	for fault, helpers := range map[string][]string{
		"{at: 250ms, vertex: 2}":    {"1", "3", "4"},
		"{at: 250ms, link: [0, 1]}": {"2", "3", "4"},
	} {
		r := verified(t, append(base, "repair.faults="+fault)...).Results[0]
		require.Equal(t, helpers, r.Helpers)
		require.Equal(t, []any{1, int64(750), int64(3750), 1.25}, []any{r.Replans, r.WastedBytes, r.Bytes, r.Seconds})
	}
	for _, harmless := range []string{"{at: 250ms, vertex: 5}", "{at: 2s, vertex: 1}"} {
		r := verified(t, append(base, "repair.faults="+harmless)...).Results[0]
		require.Equal(t, []any{0, 1.0}, []any{r.Replans, r.Seconds})
	}
	// Three disks had read 100 B each when the fault came.
	slow := verified(t, append(base, "rates.disk=1000B/s", "repair.faults={at: 100ms, vertex: 2}")...).Results[0]
	require.EqualValues(t, 300+3000, slow.ReadBytes)
	// With d = n-1 there is no spare helper, so the share is decoded from k.
	r := verified(t, "topology=complete:n=7", atrahasis, "repair={failed: 0, faults: {at: 1us, vertex: 3}}").Results[0]
	require.Equal(t, []any{"decode", int64(30)}, []any{r.Method, r.HelperSymbols})
}
