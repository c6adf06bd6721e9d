package engine

import (
	"container/heap"
	"context"
	"math"
	"math/bits"

	"github.com/regensim/regensim/topology"
)

// Model says how large symbols are and how fast they move.
type Model struct {
	Graph *topology.Graph
	// A share of ShareBytes bytes has ShareSymbols symbols.
	ShareBytes, ShareSymbols int64
	// Slices is the number of parts in which each message is pipelined; 0 means 1.
	Slices int
	// Disk and Compute are the bytes a second that a host reads and combines;
	// 0 means that it takes no time.
	Disk, Compute float64
	// WireBytes, if set, adds the overhead of error correction to a message.
	WireBytes func(message int64) int64
	// Trace, if set, sees each transfer when its last byte has left.
	Trace func(Transfer)
}

// bytes returns the size of so many symbols, rounded up to a whole byte.
func (m *Model) bytes(symbols int32) int64 {
	hi, lo := bits.Mul64(uint64(symbols), uint64(m.ShareBytes))
	if hi >= uint64(m.ShareSymbols) {
		return math.MaxInt64
	}
	size, rest := bits.Div64(hi, lo, uint64(m.ShareSymbols))
	return int64(min(size+min(rest, 1), math.MaxInt64))
}

// Transfer is a message, or one slice of it, between two hosts.
type Transfer struct {
	From, To   int
	Route      []topology.Arc
	Bytes      int64
	Start, End float64
	// Aborted says that it was cut short after Bytes.
	Aborted bool
}

// Engine is the discrete-event clock. It has no randomness and no wall clock:
// events happen in order of time, and in the order of their making at one time.
// Call Reset before the first use.
type Engine struct {
	model  Model
	now    float64
	net    network
	timers timers
	made   int64 // timers so far
	// running counts the jobs under way, and ready lists the steps that can begin.
	running int
	ready   []stepRef
	spare   []*Job
	total   Traffic
}

// Reset sets the clock and the counters to zero.
func (e *Engine) Reset(m Model) {
	m.Slices = max(m.Slices, 1)
	e.model, e.now, e.made, e.running, e.total = m, 0, 0, 0, Traffic{}
	e.timers, e.ready = e.timers[:0], e.ready[:0]
	e.net.reset(m.Graph)
}

// Now returns the simulated time in seconds.
func (e *Engine) Now() float64 { return e.now }

// At has Run call f at that time, if any job is still running then.
func (e *Engine) At(time float64, f func()) {
	e.made++
	heap.Push(&e.timers, timer{max(time, e.now), e.made, f})
}

// Run advances the clock until no job is running.
func (e *Engine) Run(ctx context.Context) error {
	for events := 1; ; events++ {
		// Beginning a step may make others ready, which join the end of the list.
		for next := 0; next != len(e.ready); next++ {
			e.begin(e.ready[next])
		}
		e.ready = e.ready[:0]
		if e.running == 0 {
			return nil
		}
		if events%64 == 0 || len(e.net.flows) > 1000 {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		wait := e.net.untilNextEnd()
		if len(e.timers) > 0 && e.timers[0].time < e.now+wait {
			t := heap.Pop(&e.timers).(timer)
			e.pass(t.time-e.now, t.time)
			t.fire()
		} else {
			e.pass(wait, e.now+wait)
		}
	}
}

// pass lets seconds go by, and ends the flows that are then through.
func (e *Engine) pass(seconds, then float64) {
	e.now = then
	for _, f := range e.net.advance(seconds) {
		e.flowEnded(f)
	}
}

type timer struct {
	time  float64
	order int64
	fire  func()
}

// timers is a heap with the earliest first.
type timers []timer

func (t timers) Len() int      { return len(t) }
func (t timers) Swap(i, j int) { t[i], t[j] = t[j], t[i] }
func (t timers) Less(i, j int) bool {
	return t[i].time < t[j].time || t[i].time == t[j].time && t[i].order < t[j].order
}
func (t *timers) Push(x any) { *t = append(*t, x.(timer)) }
func (t *timers) Pop() any {
	last := (*t)[len(*t)-1]
	*t = (*t)[:len(*t)-1]
	return last
}
