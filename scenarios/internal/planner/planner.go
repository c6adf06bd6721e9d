// Package planner joins a code, a tree and a strategy into plans for the engine.
// It decides who helps, along which tree, and in what order several lost shares
// are rebuilt.
package planner

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/topology"
)

// Options are the user's choices, by their names in a scenario.
type Options struct {
	Strategy, Tree, Method string
	// Symbols are those of each share that were lost, or nil for all.
	Symbols []int
	Seed    uint64
}

// Planner plans for one code on one graph. It is for one goroutine.
type Planner struct {
	Options
	graph  *topology.Graph
	code   codes.Code
	params codes.Params
	search *topology.Search

	// holds has, during a search, 1 + the share that each vertex can give, or 0.
	holds []int32
	found []int
	spare *sync.Pool
	// Strategies that are compared ask for the same scheme in turn.
	last struct {
		request
		scheme *codes.Scheme
	}
	ranked [2]ranked
}

// New returns a planner. Set its Options before use.
func New(g *topology.Graph, c codes.Code) *Planner {
	return &Planner{graph: g, code: c, params: c.Params(), search: topology.NewSearch(g), holds: make([]int32, g.Len()), spare: new(sync.Pool)}
}

// Clone returns a planner with the same options, for another goroutine.
func (p *Planner) Clone() *Planner {
	clone := New(p.graph, p.code)
	clone.Options = p.Options
	return clone
}

// Stripe is a codeword in need of work.
type Stripe struct {
	Index int
	// Hosts has the host of each share; for a lost one, where it is to be rebuilt.
	Hosts []int
	// Lost are the shares that are still to be rebuilt.
	Lost []int
	// Only, if set, lists the only hosts that may help.
	Only []int
	// MayDecode lets a single share be decoded from k others when the code's own
	// scheme lacks helpers.
	MayDecode bool
}

// Stage is one plan. Several lost shares may take several stages.
type Stage struct {
	Plan *engine.Plan
	// Delivers lists the shares that it rebuilds, or engine.File.
	Delivers []int
	// Method is "repair", "joint" or "decode"; it is empty for a retrieval.
	Method string
	// Helpers are hosts, nearest first, and HelperSymbols what they contribute.
	Helpers       []int
	HelperSymbols int64
	Bound, Floor  *int64
	// Proven says that no tree is cheaper.
	Proven bool
}

// ShortError says that too few shares can be reached from the host Root.
type ShortError struct {
	Root int
	// Missing are the shares that are lost or cut off.
	Missing []int
	Cause   *codes.TooFewError
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("too few shares can be reached: %v", e.Cause)
}

// short adds to a code's complaint about its candidates the shares that were not among them.
func (p *Planner) short(err error, root int, candidates []int) error {
	var cause *codes.TooFewError
	if !errors.As(err, &cause) {
		return err
	}
	reached := make([]bool, p.params.N)
	for _, share := range candidates {
		reached[share] = true
	}
	e := &ShortError{Root: root, Cause: cause}
	for share, ok := range reached {
		if !ok {
			e.Missing = append(e.Missing, share)
		}
	}
	return e
}

// candidates searches from root for at most so many shares that can help, and
// returns them in the order of preference. They are valid until the next search.
func (p *Planner) candidates(st *Stripe, root int, down topology.Outage, most int) []int {
	for share, host := range st.Hosts {
		p.holds[host] = int32(share + 1)
	}
	for _, share := range st.Lost {
		p.holds[st.Hosts[share]] = 0
	}
	wanted := min(len(st.Hosts)-len(st.Lost), most)
	found := p.found[:0]
	p.search.Run(root, down, func(host int) bool {
		if p.holds[host] != 0 && (st.Only == nil || slices.Contains(st.Only, host)) {
			found = append(found, host)
		}
		return len(found) < wanted
	})
	p.found = found
	if p.Tree == "rack" {
		found = p.search.RackOrder(found)
	}
	for i, host := range found {
		found[i] = int(p.holds[host] - 1)
	}
	for _, host := range st.Hosts {
		p.holds[host] = 0
	}
	return found
}

func (st *Stripe) hostsOf(shares []int) []int {
	hosts := make([]int, len(shares))
	for i, share := range shares {
		hosts[i] = st.Hosts[share]
	}
	return hosts
}

func (p *Planner) newPlan() *engine.Plan {
	plan, ok := p.spare.Get().(*engine.Plan)
	if !ok {
		return engine.NewPlan(p.code.Field())
	}
	plan.Reset()
	return plan
}

// Recycle takes back plans that are of no more use. Any goroutine may call it.
func (p *Planner) Recycle(plans ...*engine.Plan) {
	for _, plan := range plans {
		p.spare.Put(plan)
	}
}
