// Package af plans accumulate-and-forward repair: a relay passes on the
// messages that it received with its own, and only the root combines them
// (Patra and Barg, "Node repair on connected graphs, Part II", section II).
package af

import (
	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/engine"
	"github.com/regensim/regensim/topology"
)

// Plan adds the repair to p, and returns the scheme's target at the root of the
// tree. A link with the helpers A behind it carries |A|β symbols.
func Plan(p *engine.Plan, s *codes.Scheme, t *topology.Tree) engine.Value {
	return p.Sum(p.Gather(t, func(h, host int) engine.Part {
		return engine.Part{Term: engine.Term{Map: s.Combine[h], In: p.Read(host, s.Helpers[h], s.Help[h])}}
	}, nil))
}
