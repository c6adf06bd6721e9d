package engine

import (
	"slices"

	"github.com/regensim/regensim/topology"
)

// Job is a plan that is being played. It is valid until it is done or aborted.
type Job struct {
	plan  *Plan
	state []progress
	// left counts the steps that have not finished their last slice.
	left    int
	aborted bool
	done    func()
}

// progress follows one step through its slices, which it does in order.
type progress struct {
	begun, finished int32
	// waiting counts the inputs that have not yet given the next slice.
	waiting int32
	busy    bool
	// moved is the bytes that have left so far.
	moved int64
}

type stepRef struct {
	job  *Job
	step int32
}

// Start plays p from now on. Run calls done when its last step has finished.
func (e *Engine) Start(p *Plan, done func()) *Job {
	j := &Job{}
	if n := len(e.spare); n > 0 {
		j, e.spare = e.spare[n-1], e.spare[:n-1]
	}
	j.plan, j.left, j.done = p, len(p.steps), done
	j.state = append(j.state[:0], make([]progress, len(p.steps))...)
	e.running++
	for i := range p.steps {
		j.state[i].waiting = p.steps[i].end - p.steps[i].first
		e.wake(j, int32(i))
	}
	if j.left == 0 {
		e.At(e.now, func() { e.end(j) })
	}
	return j
}

// wake queues a step's next slice, if it has every input and is idle.
func (e *Engine) wake(j *Job, i int32) {
	if at := &j.state[i]; at.waiting == 0 && !at.busy && int(at.begun) < e.model.Slices {
		at.busy = true
		e.ready = append(e.ready, stepRef{j, i})
	}
}

// begin starts the next slice of a step.
func (e *Engine) begin(r stepRef) {
	j := r.job
	if j.aborted {
		return
	}
	s, at := &j.plan.steps[r.step], &j.state[r.step]
	slice := at.begun
	if at.begun++; int(at.begun) < e.model.Slices {
		for _, in := range j.plan.inputs[s.first:s.end] {
			if j.state[in.In.step].finished <= at.begun {
				at.waiting++
			}
		}
	}
	switch m := &e.model; {
	case s.kind == send && len(s.route) > 0:
		e.net.addTransfer(r, e.now, m.slice(m.wireBytes(s.rows), slice), s.route)
	case s.kind == read && m.Disk > 0:
		e.net.addWork(r, m.slice(m.bytes(s.work), slice), disk, s.host, m.Disk)
	case s.kind == combine && m.Compute > 0:
		e.net.addWork(r, m.slice(m.bytes(s.work), slice), processor, s.host, m.Compute)
	default:
		at.busy = false
		e.wake(j, r.step)
		e.finish(r)
	}
}

func (m *Model) wireBytes(symbols int32) int64 {
	if m.WireBytes == nil {
		return m.bytes(symbols)
	}
	return m.WireBytes(m.bytes(symbols))
}

// slice returns the size of the i-th slice; the first ones take the odd bytes.
func (m *Model) slice(total int64, i int32) int64 {
	if m.Slices == 1 {
		return total
	}
	n := int64(m.Slices)
	return (total + n - 1 - int64(i)) / n
}

// flowEnded frees the sender for its next slice. The bytes arrive after the
// route's latency, during which they occupy no link.
func (e *Engine) flowEnded(f *flow) {
	r := f.owner
	if r.job.aborted {
		return
	}
	s, at := &r.job.plan.steps[r.step], &r.job.state[r.step]
	at.busy = false
	at.moved += f.bytes
	e.wake(r.job, r.step)
	latency := 0.0
	for _, a := range s.route {
		latency += e.model.Graph.Latency(a)
	}
	e.record(f, f.bytes, e.now+latency)
	if latency == 0 {
		e.finish(r)
		return
	}
	e.At(e.now+latency, func() {
		if !r.job.aborted {
			e.finish(r)
		}
	})
}

// record counts and traces a flow that moved so many of its bytes, if it is a transfer.
func (e *Engine) record(f *flow, moved int64, end float64) {
	s := &f.owner.job.plan.steps[f.owner.step]
	if s.kind != send {
		return
	}
	e.total.Transfers++
	if e.model.Trace != nil {
		e.model.Trace(Transfer{int(s.from), int(s.host), s.route, moved, f.start, end, moved < f.bytes})
	}
}

// finish hands a step's slice to the steps that use it.
func (e *Engine) finish(r stepRef) {
	j := r.job
	at := &j.state[r.step]
	for i := j.plan.steps[r.step].lastUse; i >= 0; i = j.plan.inputs[i].previous {
		if user := j.plan.inputs[i].user; j.state[user].begun == at.finished {
			j.state[user].waiting--
			e.wake(j, user)
		}
	}
	if at.finished++; int(at.finished) == e.model.Slices {
		if j.left--; j.left == 0 {
			e.end(j)
		}
	}
}

func (e *Engine) end(j *Job) {
	e.running--
	e.count(j)
	done := j.done
	e.spare = append(e.spare, j)
	done()
}

// Needs reports whether what is left of the job involves a vertex or a link of
// the outage. A host that has already passed on all it had is not needed.
func (e *Engine) Needs(j *Job, down topology.Outage) bool {
	for i := range j.plan.steps {
		s := &j.plan.steps[i]
		if int(j.state[i].finished) == e.model.Slices {
			continue
		}
		if slices.Contains(down.Vertices, int(s.from)) {
			return true
		}
		for _, a := range s.route {
			u, v := e.model.Graph.Ends(a)
			if slices.Contains(down.Vertices, v) || slices.Contains(down.Edges, [2]int{u, v}) || slices.Contains(down.Edges, [2]int{v, u}) {
				return true
			}
		}
	}
	return false
}

// Abort stops a job at once and returns what it had moved, which stays counted.
// Its plan is cut down to the steps that had begun, and delivers nothing.
func (e *Engine) Abort(j *Job) Traffic {
	j.aborted = true
	e.running--
	for _, f := range e.net.remove(func(f *flow) bool { return f.owner.job == j }) {
		if moved := int64(float64(f.bytes) - f.left + 0.5); moved > 0 {
			j.state[f.owner.step].moved += moved
			e.record(f, moved, e.now)
		}
	}
	for i := range j.state {
		j.plan.steps[i].skipped = j.state[i].begun == 0
	}
	j.plan.deliveries = nil
	return e.count(j)
}
