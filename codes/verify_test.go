package codes_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
)

func verify(t *testing.T, c codes.Code, o codes.VerifyOptions) *codes.Verification {
	t.Helper()
	v, err := codes.Verify(t.Context(), c, o)
	require.NoError(t, err)
	return v
}

func TestTheMeasuresOfWangTamoAndBruck(t *testing.T) {
	of := func(variant string) *codes.Verification {
		v := verify(t, build(t, codes.Spec{Family: "wtb", R: 2, M: 2, Variant: variant}), codes.VerifyOptions{})
		require.True(t, v.OK)
		return v
	}
	long := of("long")
	require.Equal(t, "2/3", long.Access.Fraction)
	require.Equal(t, []int{6, 7}, long.Decoded)
	require.LessOrEqual(t, of("access").Access.Ratio, 13.0/21)
	require.Equal(t, codes.Update{Min: 3, Mean: 3, Max: 3, Checked: 16, Exhaustive: true}, of("update").Update)

	// In their Figure 1, a is in 3 stored symbols and w in 4.
	figure := verify(t, build(t, codes.Spec{Family: "custom", File: "wtb-figure-1"}), codes.VerifyOptions{})
	require.Equal(t, [2]int{3, 4}, [2]int{figure.Update.Min, figure.Update.Max})
}

func TestTheMoulinCodeIsOneSymbolBelowTheCutSetBound(t *testing.T) {
	v := verify(t, build(t, codes.Spec{Family: "moulin", N: 7, K: 5, D: 6, S: 4}), codes.VerifyOptions{})
	require.Equal(t, &codes.CutSet{Bound: 4*26 + 22, Gap: 1}, v.CutSet)
}

func TestVerifyHoldsACodeOnlyToItsPromises(t *testing.T) {
	lrc := verify(t, build(t, codes.Spec{Family: "lrc", K: 12, Local: 2, Global: 2}), codes.VerifyOptions{Budget: 2000})
	require.True(t, lrc.OK)
	require.Equal(t, "all 560 checked: 560 exact", lrc.Retrieval.String())
	require.Equal(t, "all 1820 checked: 1568 exact, 252 not promised by the code", lrc.KSubsets.String())
	require.Nil(t, lrc.CutSet)
	require.Equal(t, "all 16 checked: 16 exact", lrc.Repair.String())
	require.Nil(t, lrc.DSubsets)

	// Of the 5 sets of helpers for each share, one lacks the other share of its group.
	clay := verify(t, build(t, codes.Spec{Family: "clay", N: 6, K: 3, D: 4}), codes.VerifyOptions{})
	require.True(t, clay.OK)
	require.Equal(t, "all 30 checked: 24 exact, 6 not promised by the code", clay.Repair.String())
}

func TestVerifySamplesBeyondItsBudget(t *testing.T) {
	c, calls := build(t, codes.Spec{Family: "rs", N: 14, K: 10}), int64(0)
	v := verify(t, c, codes.VerifyOptions{Budget: 1001, Progress: func(done, total int64) {
		calls++
		require.Equal(t, [2]int64{calls, 2002}, [2]int64{done, total})
	}})
	require.EqualValues(t, 2002, calls)
	require.Equal(t, "all 1001 checked: 1001 exact", v.Retrieval.String())
	require.Equal(t, "a sample of 1001 of 4004 checked: 1001 exact", v.Repair.String())
	require.Equal(t, "10/13", v.Access.Fraction)
	require.Equal(t, 5, v.Update.Max)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := codes.Verify(ctx, c, codes.VerifyOptions{})
	require.ErrorIs(t, err, context.Canceled)
}

// twins is a code whose share 4 is a copy of share 1.
type twins struct{ codes.Code }

func (c twins) Generator(share int) *gf.Matrix {
	if share == 4 {
		share = 1
	}
	return c.Code.Generator(share)
}

// careless is a code whose formula for combining is wrong.
type careless struct{ codes.Code }

func (c careless) Combine(_, helpers []int) []*gf.Matrix {
	return c.Field().NewMatrices(len(helpers), 1, 1)
}

func TestVerifyNamesASubsetThatFails(t *testing.T) {
	rs := build(t, codes.Spec{Family: "rs", N: 6, K: 3})
	v := verify(t, twins{rs}, codes.VerifyOptions{})
	require.False(t, v.OK)
	require.Equal(t, "all 20 checked: 16 exact, 4 failed", v.Retrieval.String())
	require.Equal(t, "retrieval from shares [0 1 4] fails: they do not determine the file", v.Retrieval.Failure.String())
	require.Contains(t, v.Repair.Failure.String(), "repair of share 0 from shares [1 2 4] fails")

	options := codes.VerifyOptions{Budget: 10, Seed: 7}
	v = verify(t, careless{rs}, options)
	require.False(t, v.OK)
	require.Equal(t, 10, v.Repair.Failed)
	require.Contains(t, v.Repair.Failure.Reason, "bytes")
	require.Equal(t, v, verify(t, careless{rs}, options), "a sample repeats")
}

func TestVerifyRepairsEveryShareOfACodeThatNamesItsHelpers(t *testing.T) {
	for s, traffic := range map[codes.Spec]float64{
		{Family: "lrc", K: 12, Local: 2, Global: 2}: 6, {Family: "tamo-barg", N: 15, K: 8, R: 4}: 4,
		{Family: "fractional-repetition", N: 21, K: 5}: 1,
	} {
		v := verify(t, build(t, s), codes.VerifyOptions{Budget: 1})
		require.True(t, v.OK && v.Repair.Exhaustive, s)
		require.Equal(t, [2]int{v.N, 0}, [2]int{v.Repair.Checked, v.Repair.Unpromised}, s)
		require.InDelta(t, traffic, v.Traffic, 1e-9, s)
	}
	// Each share has C(5,2) pairs of others, and one is the rest of its group.
	v := verify(t, build(t, codes.Spec{Family: "tamo-barg", N: 6, K: 3, R: 2}), codes.VerifyOptions{})
	require.Equal(t, "all 60 checked: 6 exact, 54 not promised by the code", v.DSubsets.String())
}

func TestTheDefaultBudgetAllowsForACostlyDecoder(t *testing.T) {
	v := verify(t, build(t, codes.Spec{Family: "wtb", R: 9, M: 1}), codes.VerifyOptions{})
	require.True(t, v.OK)
	require.Less(t, v.Retrieval.Checked, 5000)
}
