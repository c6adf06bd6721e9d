package choose

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
)

func TestIncluding(t *testing.T) {
	helpers, err := Including([]int{1, 2}, 3, []int{5, 4, 2, 3, 1, 0})
	require.NoError(t, err)
	assert.Equal(t, []int{5, 2, 1}, helpers)

	_, err = Including([]int{1, 2, 3}, 3, []int{5, 4, 2, 0})
	assert.Equal(t, &codes.TooFewError{Need: 3, Have: 4, Required: []int{1, 3}}, err)
	_, err = Including([]int{1}, 3, []int{1, 0})
	assert.Equal(t, &codes.TooFewError{Need: 3, Have: 2}, err)
}
