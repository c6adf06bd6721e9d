package limits

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCheck(t *testing.T) {
	l := Limit{"pears", "SIM_MAX_PEARS", 10}
	require.NoError(t, l.Check(10))
	require.EqualError(t, l.Check(11), "11 pears is past the limit of 10; use fewer, or raise the limit with the environment variable SIM_MAX_PEARS")
	assert.ErrorContains(t, l.Check(5e19), "5e+19 pears")
	assert.ErrorContains(t, l.Check(math.Inf(1)), "over 1e+308 pears")
	assert.Error(t, l.Check(math.NaN()))

	t.Setenv(l.Env, "2e3")
	assert.Equal(t, 2000, l.Max())
	assert.NoError(t, l.Check(2000))
	for _, bad := range []string{"many", "0", "-5", "NaN", "1e300"} {
		t.Setenv(l.Env, bad)
		assert.Equal(t, 10, l.Max())
		assert.ErrorContains(t, l.Check(1), `SIM_MAX_PEARS is "`+bad+`"`)
	}
}

func TestEachLimitHasItsOwnVariable(t *testing.T) {
	seen := map[string]bool{}
	for _, l := range All() {
		assert.Regexp(t, `^SIM_MAX_[A-Z_]+$`, l.Env)
		assert.False(t, seen[l.Env], l.Env)
		seen[l.Env] = true
	}
}
