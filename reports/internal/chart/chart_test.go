package chart

import (
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/testenv"
)

func TestNumbers(t *testing.T) {
	for x, want := range map[float64][2]string{
		96: {"96", "96"}, 12.3456: {"12.35", "12.3"}, 9999: {"9,999", "9999"}, 12345: {"12,345", "12.3k"},
		999999: {"999,999", "1M"}, -1234567: {"-1,234,567", "-1.23M"}, 0.00012345: {"0.0001234", "0.000123"},
	} {
		assert.Equal(t, want, [2]string{Number(x), Short(x)})
	}
	assert.Equal(t, "12.7%", Percent(14.0/110))
	assert.Equal(t, "0%", Percent(-1e-9))
}

func TestSpanHoldsItsValuesAndTicksStayInside(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		size := math.Pow10(rapid.IntRange(-12, 12).Draw(t, "exponent"))
		lo := size * float64(rapid.IntRange(-1000, 1000).Draw(t, "lo"))
		hi := lo + size*float64(rapid.IntRange(0, 1000).Draw(t, "length"))
		gaps := rapid.IntRange(1, 12).Draw(t, "gaps")
		a := Span("", lo, hi)
		require.Less(t, a.Min, a.Max)
		require.GreaterOrEqual(t, a.Fraction(lo), -1e-6)
		require.LessOrEqual(t, a.Fraction(hi), 1+1e-6)
		require.InDelta(t, 0.3, a.Fraction(a.At(0.3)), 1e-6)
		labels := map[string]bool{}
		for _, tick := range a.Ticks(gaps) {
			require.True(t, a.Min <= tick.Value && tick.Value <= a.Max)
			require.False(t, labels[tick.Label], "two ticks read %s", tick.Label)
			labels[tick.Label] = true
		}
		require.LessOrEqual(t, len(labels), gaps+1)
	})
}

func TestTicksAreRound(t *testing.T) {
	labels := func(a Axis, gaps int) (out []string) {
		for _, tick := range a.Ticks(gaps) {
			out = append(out, tick.Label)
		}
		return out
	}
	assert.Equal(t, []string{"0", "0.1", "0.2", "0.3"}, labels(Axis{Max: 0.3}, 4))
	assert.Equal(t, []string{"1", "2"}, labels(Axis{Min: 1, Max: 2, Whole: true}, 8))
	assert.Equal(t, []string{"1", "2", "5", "10", "20"}, labels(Axis{Min: 0.9, Max: 45, Log: true}, 8))
	assert.Equal(t, []string{"1", "100", "10k", "1M"}, labels(Axis{Min: 1, Max: 1e6, Log: true}, 3))
	assert.Equal(t, []string{"a", "c", "e"}, labels(Named("", []string{"a", "b", "c", "d", "e"}), 3))
}

func TestScaleGrowsDarker(t *testing.T) {
	s, last := Scale{Axis{Max: ScaleSteps}}, 256
	for step := range ScaleSteps {
		grey := int(color.GrayModel.Convert(s.Color(float64(step) + 0.5)).(color.Gray).Y)
		assert.Less(t, grey, last)
		last = grey
	}
	assert.Equal(t, Ink, s.Color(-5).Text())
	assert.Equal(t, White, s.Color(1000).Text())
}
