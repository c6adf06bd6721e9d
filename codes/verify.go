package codes

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/regensim/regensim/codes/internal/payload"
	"github.com/regensim/regensim/codes/internal/subsets"
	"github.com/regensim/regensim/internal/input"
)

var errWrongBytes = errors.New("the bytes that come out are wrong")

// Verify puts a random file through a code: retrieval from every set of k shares,
// and repair of every share from every set of d helpers, or a seeded sample where
// those are more than the budget. A code that fails gives a Verification that is
// not OK. The error is for a cancelled context or a code past the limits.
func Verify(ctx context.Context, c Code, o VerifyOptions) (*Verification, error) {
	if o.Budget < 0 {
		return nil, input.Keyf("budget", "budget is %d; give a number of cases, or 0 for the default", o.Budget)
	}
	p := c.Params()
	file := payload.Random(c.Field(), p.M, o.Seed)
	v := &verifier{code: c, word: payload.Word{File: file, Share: Encode(c, file).Share}}
	v.Verification = Verification{Seed: o.Seed, Field: c.Field().Order(), N: p.N, K: p.K, D: p.D, L: p.L, Beta: p.Beta, M: p.M}
	retrievals, repairs := budgets(c, o.Budget)
	promised := p.K
	if t, ok := c.(Tolerant); ok {
		promised = p.N - t.Tolerance()
	}
	stages := []stage{
		newStage(&v.Retrieval, p.N, promised, false, retrievals, v.retrieve),
		newStage(&v.Repair, p.N, p.D, true, repairs, v.repair),
	}
	if promised > p.K {
		v.KSubsets = new(Check)
		stages = append(stages, newStage(v.KSubsets, p.N, p.K, false, retrievals, v.retrieve))
	}
	if err := runStages(ctx, stages, o); err != nil {
		return nil, err
	}
	v.OK = !slices.ContainsFunc(stages, func(s stage) bool { return s.check.Failed > 0 })
	v.CutSet, v.Update = cutSet(p), updateCost(c, o.Seed)
	if v.survived > 0 {
		v.Access = &Access{float64(v.read) / float64(v.survived), big.NewRat(v.read, v.survived).RatString()}
	}
	return &v.Verification, nil
}

type verifier struct {
	Verification
	code Code
	word payload.Word
	// Of the symbols that survived in the repairs so far, so many were read.
	read, survived int64
	optimal        bool
}

// retrieve tries one set of shares, by full and optimal retrieval in turn.
func (v *verifier) retrieve(_ int, shares []int) (promised bool, err error) {
	_, decodes := v.code.(Decoder)
	_, collects := v.code.(Collector)
	v.optimal = !v.optimal && (collects || !decodes)
	r, err := Retrieve(v.code, shares, v.optimal)
	switch _, few := errors.AsType[*TooFewError](err); {
	case few && len(shares) < v.Retrieval.Shares:
		return false, nil
	case few:
		return true, errors.New("they do not determine the file")
	case err == nil && !v.word.Retrieves(r.Helpers, r.Help, r.Decode):
		err = errWrongBytes
	}
	return true, err
}

// repair tries one lost share and set of helpers. A regenerating code promises
// every set, unless it names helpers that it cannot do without.
func (v *verifier) repair(lost int, helpers []int) (promised bool, err error) {
	p := v.code.Params()
	s, err := Repair(v.code, []int{lost}, helpers)
	few, ok := errors.AsType[*TooFewError](err)
	if promised = !ok || p.Regenerating && len(few.Required) == 0; !promised {
		others := subsets.Complement(p.N, append(slices.Clone(helpers), lost)...)
		s, err = Repair(v.code, []int{lost}, slices.Concat(helpers, others))
	}
	switch {
	case err != nil:
		return true, err
	case !v.word.Rebuilds(s.Lost, s.Helpers, s.Help, s.Combine):
		return true, errWrongBytes
	case s.Decoded:
		if i, listed := slices.BinarySearch(v.Decoded, lost); !listed {
			v.Decoded = slices.Insert(v.Decoded, i, lost)
		}
		return promised, nil
	}
	for h, help := range s.Help {
		if p.Regenerating && help.Rows() > p.Beta {
			return true, fmt.Errorf("share %d sends %d symbols, and beta is %d", s.Helpers[h], help.Rows(), p.Beta)
		}
		v.read += int64(len(usedColumns(help)))
	}
	v.survived += int64(p.N-1) * int64(p.L)
	return promised, nil
}
