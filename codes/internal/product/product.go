// Package product implements the Reed–Solomon code and the product-matrix codes
// that are built on it.
package product

import "github.com/regensim/regensim/codes"

// Families lists the families of this package.
func Families() []codes.Family {
	return []codes.Family{rsFamily, msrFamily, mbrFamily}
}
