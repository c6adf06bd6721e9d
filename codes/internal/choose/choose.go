// Package choose picks helpers for codes that cannot use just any.
package choose

import (
	"slices"

	"github.com/regensim/regensim/codes"
)

// Including returns count of the candidates, in their order: all the required
// shares, and the first of the others. The error is a *codes.TooFewError.
func Including(required []int, count int, candidates []int) ([]int, error) {
	missing := make(map[int]bool, len(required))
	for _, share := range required {
		missing[share] = true
	}
	helpers, free := make([]int, 0, count), count-len(required)
	for _, share := range candidates {
		switch {
		case missing[share]:
			delete(missing, share)
		case free > 0:
			free--
		default:
			continue
		}
		if helpers = append(helpers, share); len(helpers) == count {
			return helpers, nil
		}
	}
	err := &codes.TooFewError{Need: count, Have: len(candidates)}
	if len(missing) > 0 {
		err.Required = slices.DeleteFunc(slices.Clone(required), func(share int) bool { return !missing[share] })
	}
	return nil, err
}
