package kernel

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The arithmetic is tested on every path in package gf, which has the fields.

func TestChoose(t *testing.T) {
	machine := []Path{Portable, AVX2}
	for name, want := range map[string]Path{"": AVX2, "avx2": AVX2, "Portable": Portable} {
		got, err := choose(name, machine)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, name := range []string{"gfni", "quick"} {
		got, err := choose(name, machine)
		assert.Equal(t, AVX2, got)
		assert.ErrorContains(t, err, "SIM_KERNEL="+name)
		assert.ErrorContains(t, err, "portable, avx2")
	}
}
