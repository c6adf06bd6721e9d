// Package retrieval plans the collection of a file from its shares, and computes
// the bound that judges it (Patra and Barg, "Node repair on connected graphs,
// Part II", section V).
//
// Relays forward what they receive. The strategies differ in what each share
// sends, which codes.Retrieve decides: all its symbols (full), or only those
// that the nearer shares do not determine (optimal).
package retrieval

import (
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/topology"
)

// Plan adds the retrieval to p, and returns the file at the root of the tree,
// which is the collector.
func Plan(p *engine.Plan, r *codes.Retrieval, t *topology.Tree) engine.Value {
	messages := make([]engine.Value, len(r.Helpers))
	for _, part := range p.Gather(t, func(h, host int) engine.Part {
		return engine.Part{Term: engine.Term{In: p.Read(host, r.Helpers[h], r.Help[h])}, Label: h}
	}, nil) {
		messages[part.Label] = part.In
	}
	return p.Combine(engine.Term{Map: r.Decode, In: p.Send(t.Nodes[0].Vertex, nil, messages...)})
}

// Bound returns a lower bound on the symbols that cross the links of the tree.
// The k−a shares outside a link hold at most Σ_{i<k−a} min(l, (d−i)β) symbols of
// information, so the a shares behind it must send the rest of the M. Where M
// meets the cut-set bound this is the paper's Lemma V.1; otherwise it is what
// the lemma's proof gives. It applies to a regenerating code read from k shares.
func Bound(c codes.Params, r *codes.Retrieval, t *topology.Tree) (symbols int64, ok bool) {
	if !c.Regenerating || len(r.Helpers) != c.K {
		return 0, false
	}
	held := make([]int, c.K+1) // at most, by so many shares
	for i := range c.K {
		held[i+1] = held[i] + min(c.L, max(c.D-i, 0)*c.Beta)
	}
	return t.Cost(func(a int) int { return max(c.M-held[c.K-a], 0) }), true
}
