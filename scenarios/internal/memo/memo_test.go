package memo

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBuildsOnceAndForgetsTheOldest(t *testing.T) {
	var c Cache[int, int]
	var builds atomic.Int64
	get := func(key int) {
		value, err := c.Get(key, func() (int, int, error) {
			builds.Add(1)
			return -key, budget / 3, nil
		})
		assert.NoError(t, err)
		assert.Equal(t, -key, value)
	}
	var all sync.WaitGroup
	for i := range 60 {
		all.Go(func() { get(i % 3) })
	}
	all.Wait()
	require.EqualValues(t, 3, builds.Load())
	for _, key := range []int{0, 1, 2, 0, 3, 0, 2} { // 3 takes the place of 1
		get(key)
	}
	require.EqualValues(t, 4, builds.Load())
	get(1)
	require.EqualValues(t, 5, builds.Load())
}

func TestAFailureIsNotKept(t *testing.T) {
	var c Cache[int, int]
	_, err := c.Get(1, func() (int, int, error) { return 0, 0, errors.New("cancelled") })
	require.Error(t, err)
	value, err := c.Get(1, func() (int, int, error) { return 7, 1, nil })
	require.NoError(t, err)
	require.Equal(t, 7, value)
}
