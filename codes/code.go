// Package codes defines linear storage codes and does the linear algebra that
// they share: encoding, repair schemes, retrieval and verification.
//
// A code stores a file of M symbols as n shares of l symbols. A family supplies
// a [Code]: the generator of each share, and the messages that help to repair
// one. Everything else is solved for. A family whose dense matrices would be too
// large also implements some of [Encoder], [Combiner], [Decoder], [Rebuilder]
// and [Collector], which must give what the solver would.
//
// The built-in families are registered by importing their package:
//
//	import _ "github.com/regensim/regensim/codes/families"
package codes

import "github.com/regensim/regensim/codes/gf"

// Params are the sizes of a code, in the notation of Patra and Barg, "Node
// repair on connected graphs, Part II".
type Params struct {
	// Any K of the N shares give the file, and D helpers repair a share.
	N, K, D int
	// A share has L symbols and the file M. A helper sends at most Beta.
	L, Beta, M int
	// Regenerating says that the bounds for regenerating codes apply.
	Regenerating bool
}

// Code is a linear code with a way to repair its shares. It is safe for
// concurrent use, and the matrices that it returns are read only.
type Code interface {
	Params() Params
	Field() *gf.Field
	// Generator returns the l × M matrix that makes a share from the file.
	Generator(share int) *gf.Matrix
	// Help picks helpers for the lost share from candidates, which are distinct
	// share numbers other than lost, nearest first. It returns them in that order,
	// in a slice of its own, with the matrix that makes each one's message from its
	// share: independent rows, l columns.
	//
	// The error is ErrNoScheme if the code has no scheme of its own for this
	// share, and a *TooFewError if these candidates do not serve.
	Help(lost int, candidates []int) (helpers []int, messages []*gf.Matrix, err error)
}

// Encoder is a Code that encodes without its generators.
type Encoder interface {
	// Encode returns a function that makes any share of a file of M symbols. Work
	// that the shares have in common may be done at once or when first needed: calls
	// of the function never overlap. The file is read only, and a share may be a
	// view of it.
	Encode(file gf.Block) (share func(i int) gf.Block)
}

// Combiner is a Code that knows how its help messages combine.
type Combiner interface {
	// Combine returns Scheme.Combine for helpers that Help (one lost share) or
	// JointHelp (several) has chosen: for each, a matrix with len(lost)·l rows and a
	// column for each symbol of its message. A nil result leaves it to the solver.
	Combine(lost, helpers []int) []*gf.Matrix
}

// Decoder is a Code in which any k shares determine the file, and which decodes
// them without inverting a dense matrix. Retrieve uses it, and so does Decode if
// M = k·l.
type Decoder interface {
	// Decoder returns the map from k whole shares, stacked in the given order, to
	// the file. The map is safe for concurrent use.
	Decoder(shares []int) gf.Map
}

// Rebuilder is a Code with M = k·l that has a formula for any share in terms of
// any k others. It spares Decode from putting k·l unit vectors through a Decoder.
type Rebuilder interface {
	// Rebuild returns, for each of k whole shares, the len(lost)·l × l matrix that
	// gives its part of the lost shares. A nil result leaves it to Decode.
	Rebuild(lost, shares []int) []*gf.Matrix
}

// Collector is a Code with M < k·l that knows what each of k shares adds to those
// before it. Optimal retrieval uses it.
type Collector interface {
	// Collect returns the message of each share, M symbols in all, and the map
	// from the stacked messages to the file.
	Collect(shares []int) (messages []*gf.Matrix, decode gf.Map)
}

// JointHelper is a Code that can repair several shares at once.
type JointHelper interface {
	// JointHelp is Help for two or more lost shares. The error is ErrNoScheme for
	// a set of them that the code has no joint scheme for.
	JointHelp(lost, candidates []int) (helpers []int, messages []*gf.Matrix, err error)
}

// Tolerant is a Code, such as a locally repairable one, that does not promise
// the file from every k shares. Verify holds it to what it does promise.
type Tolerant interface {
	// Tolerance returns the number of shares that may be lost, whichever they
	// are. It is n−k for a Code without this method.
	Tolerance() int
}
