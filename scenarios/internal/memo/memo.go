// Package memo keeps things that are costly to build, within a memory budget.
package memo

import (
	"container/list"
	"sync"
)

const (
	// budget is in bytes, by the builders' estimates. The latest few entries are
	// kept whatever they weigh, since those are in use anyway.
	budget = 48 << 20
	latest = 2
)

// Cache builds each value once, however many goroutines ask for it, and forgets
// the least recently used. The zero value is ready.
type Cache[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]*list.Element
	recent  list.List
	weight  int
}

type entry[K comparable, V any] struct {
	key    K
	once   sync.Once
	value  V
	err    error
	weight int
}

// Get returns the value for key. If there is none, build makes it and estimates
// its size in bytes. A failure is not kept.
func (c *Cache[K, V]) Get(key K, build func() (V, int, error)) (V, error) {
	c.mu.Lock()
	element, ok := c.entries[key]
	if !ok {
		if c.entries == nil {
			c.entries = map[K]*list.Element{}
		}
		element = c.recent.PushFront(&entry[K, V]{key: key})
		c.entries[key] = element
	}
	c.recent.MoveToFront(element)
	c.mu.Unlock()

	e := element.Value.(*entry[K, V])
	e.once.Do(func() {
		var weight int
		e.value, weight, e.err = build()
		c.settle(element, weight)
	})
	return e.value, e.err
}

// settle books a newly built entry, and makes room for it.
func (c *Cache[K, V]) settle(element *list.Element, weight int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := element.Value.(*entry[K, V])
	switch {
	case c.entries[e.key] != element: // forgotten while it was being built
	case e.err != nil:
		c.forget(element)
	default:
		e.weight = weight
		c.weight += weight
	}
	for c.weight > budget && c.recent.Len() > latest {
		c.forget(c.recent.Back())
	}
}

func (c *Cache[K, V]) forget(element *list.Element) {
	e := c.recent.Remove(element).(*entry[K, V])
	c.weight -= e.weight
	delete(c.entries, e.key)
}
