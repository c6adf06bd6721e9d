package cheapest

import (
	"cmp"
	"context"
	"math/bits"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// The exact search is a dynamic programme over sets of candidates (Dreyfus and
// Wagner, "The Steiner problem in graphs"), in the form for concave costs of
// Erickson, Monma and Veinott, "Send-and-split method for minimum-concave-cost
// network flows". Let f(S, v) be the least price of bringing the messages of S
// to v. They either meet there, if v is a host, or arrive together:
//
//	f(S, v) = min( f(A, v) + f(S\A, v)  over the parts A of S,
//	               f(S, u) + price(S)   over the neighbours u of v )
//
// With k candidates the first line takes 3^k/2 steps at each host.

// What the exact search may spend: a second or two of one core, and 128 MiB.
const (
	mostSteps   = 1.6e9
	mostEntries = 16 << 20
)

// affordable reports whether the exact search of r is within its budget.
func (in *instance) affordable(r *region) bool {
	const stepsPerArc = 8
	k := len(r.candidates())
	if k > 24 || (len(r.vertex)+lanes)<<k > mostEntries {
		return false
	}
	steps, sets := 0, 1
	for size := 1; size <= len(in.Start); size++ {
		sets = sets * (k - size + 1) / size
		steps += sets * (r.hosts<<(size-1) + stepsPerArc*r.arcs())
	}
	return steps <= mostSteps
}

// lanes is how many sites are worked on at once. Their part of the table fits in a core's cache.
const lanes = 4

// table holds f. A set of candidates is a mask over sites.
type table struct {
	*instance
	*region
	sites []int32          // of the candidates
	f     [][][lanes]int64 // f(S, v) is f[v/lanes][S][v%lanes]

	row    []int64 // scratch for send
	queue  []int32
	queued []bool
}

func (t *table) at(set uint32, v int32) *int64 { return &t.f[v/lanes][set][v%lanes] }

// exact returns the cheapest solution in r, or known if none is cheaper. It is
// proven unless Accept refuses more sets than may be asked about.
func (in *instance) exact(ctx context.Context, r *region, known solution) (best solution, proven bool) {
	n := len(r.vertex)
	t := &table{instance: in, region: r, sites: r.candidates(), row: make([]int64, n), queued: make([]bool, n)}
	for range (n + lanes - 1) / lanes {
		t.f = append(t.f, make([][lanes]int64, 1<<len(t.sites)))
	}
	var sets []uint32
	for size := 1; size <= len(in.Start); size++ {
		sets = sets[:0]
		for set := range uint32(1) << len(t.sites) {
			if bits.OnesCount32(set) == size {
				sets = append(sets, set)
			}
		}
		if !t.fill(ctx, sets) {
			return known, false
		}
	}
	slices.SortStableFunc(sets, func(a, b uint32) int { return cmp.Compare(*t.at(a, 0), *t.at(b, 0)) })
	proven = true
	for _, set := range sets {
		cost := *t.at(set, 0) / in.scale
		if cost > known.cost || cost == in.bfs.cost || ctx.Err() != nil {
			break
		}
		proven = proven && (in.mayAsk() || cost == known.cost)
		if helpers := t.helpers(set); in.accepts(helpers, in.mayAsk()) {
			return solution{helpers, t.edges(set), cost}, proven
		}
	}
	return known, proven
}

// fill computes f for sets of one size, given all the smaller ones.
func (t *table) fill(ctx context.Context, sets []uint32) bool {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, block := range t.f[:(t.hosts+lanes-1)/lanes] {
		work := func() error {
			for i := 0; i < len(sets) && ctx.Err() == nil; i++ {
				split(block, sets[i])
			}
			return ctx.Err()
		}
		if len(sets) > 200 { // worth a goroutine
			group.Go(work)
		} else if work() != nil {
			return false
		}
	}
	if group.Wait() != nil {
		return false
	}
	for _, set := range sets {
		t.send(set)
	}
	return true
}

// split sets f(set, v) to the best way to meet at v, for the sites of one block.
func split(f [][lanes]int64, set uint32) {
	var m0, m1, m2, m3 int64 = infinite, infinite, infinite, infinite
	rest := set & (set - 1) // the lowest member stays on one side
	for part := rest; part != 0; part = (part - 1) & rest {
		a, b := &f[part], &f[set^part]
		m0, m1, m2, m3 = min(m0, a[0]+b[0]), min(m1, a[1]+b[1]), min(m2, a[2]+b[2]), min(m3, a[3]+b[3])
	}
	f[set] = [lanes]int64{m0, m1, m2, m3}
}

// send lowers f(set, v) wherever arriving together is cheaper.
func (t *table) send(set uint32) {
	row, queue := t.row, t.queue[:0]
	for v := range int32(len(row)) {
		row[v] = infinite
		if int(v) < t.hosts {
			row[v] = *t.at(set, v)
		}
	}
	if set&(set-1) == 0 {
		row[t.sites[bits.TrailingZeros32(set)]] = 0
	}
	for v := range int32(t.hosts) {
		queue, t.queued[v] = append(queue, v), true
	}
	price := t.priceOf(set)
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		t.queued[v] = false
		onward := row[v] + price
		if onward > row[0] {
			continue // dearer than going straight to the root, so in no cheapest tree
		}
		for _, u := range t.neighbors[v] {
			if onward < row[u] {
				row[u] = onward
				if !t.queued[u] {
					queue, t.queued[u] = append(queue, u), true
				}
			}
		}
	}
	for v, x := range row {
		*t.at(set, int32(v)) = x
	}
	t.queue = queue
}

func (t *table) priceOf(set uint32) int64 {
	load := 0
	for rest := set; rest != 0; rest &= rest - 1 {
		load += t.Weights[t.candidate[t.sites[bits.TrailingZeros32(rest)]]]
	}
	return t.price(load, bits.OnesCount32(set))
}

// helpers returns the candidates of a set, ascending.
func (t *table) helpers(set uint32) (candidates []int) {
	for i, s := range t.sites {
		if set>>i&1 != 0 {
			candidates = append(candidates, t.candidate[s])
		}
	}
	slices.Sort(candidates)
	return candidates
}

// edges reads the cheapest tree for a set out of the table. The table allows two
// flows through one host to leave it by different ways. Where that is optimal,
// concavity makes it as cheap to send both either way, so the first is kept,
// unless it carries no symbols: then it costs nothing anywhere, and gives way.
func (t *table) edges(set uint32) (edges []edge) {
	way, loaded := make([]struct{ parent, links int32 }, t.hosts), make([]bool, t.hosts)
	var trace func(set uint32, host int32)
	trace = func(set uint32, host int32) {
		if *t.at(set, host) == 0 {
			return
		}
		if part := t.meetingPart(set, host); part != 0 {
			trace(part, host)
			trace(set^part, host)
			return
		}
		v, links := t.sender(set, host), int32(1)
		for ; int(v) >= t.hosts; links++ {
			v = t.sender(set, v)
		}
		if carries := t.priceOf(set) >= t.scale; way[v].links == 0 || carries && !loaded[v] {
			way[v].parent, way[v].links, loaded[v] = host, links, carries
		}
		trace(set, v)
	}
	trace(set, 0)
	for i, v := range t.sites {
		for set>>i&1 != 0 && v != 0 && way[v].links != 0 {
			edges = append(edges, edge{t.vertex[v], t.vertex[way[v].parent], int(way[v].links)})
			way[v].links, v = 0, way[v].parent
		}
	}
	return edges
}

// meetingPart returns a part of set that meets the rest at host, or 0 if they arrive together.
func (t *table) meetingPart(set uint32, host int32) uint32 {
	rest := set & (set - 1)
	part := rest
	for part != 0 && *t.at(part, host)+*t.at(set^part, host) != *t.at(set, host) {
		part = (part - 1) & rest
	}
	return part
}

// sender returns the neighbour from which set arrives at v.
func (t *table) sender(set uint32, v int32) int32 {
	before := *t.at(set, v) - t.priceOf(set)
	return t.neighbors[v][slices.IndexFunc(t.neighbors[v], func(u int32) bool { return *t.at(set, u) == before })]
}
