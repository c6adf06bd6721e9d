package codes

import (
	"errors"
	"fmt"
)

// ErrNoScheme says that a code has no repair scheme of its own for some lost
// shares. They may still be decoded.
var ErrNoScheme = errors.New("the code has no repair scheme of its own for these shares")

// TooFewError says that the shares at hand do not serve, though more might.
type TooFewError struct {
	Need, Have int
	// Required lists the missing shares that no others can stand in for.
	Required []int
}

func (e *TooFewError) Error() string {
	if len(e.Required) > 0 {
		return fmt.Sprintf("the code needs shares %v, which are not among the %d at hand", e.Required, e.Have)
	}
	return fmt.Sprintf("the code needs %d shares, and has %d at hand", e.Need, e.Have)
}

// checkShares refuses share numbers that are out of range or appear twice in the
// lists taken together.
func checkShares(n int, lists ...[]int) error {
	seen := make([]uint64, 16)
	if words := (n + 63) / 64; words > len(seen) {
		seen = make([]uint64, words)
	}
	for _, list := range lists {
		for _, i := range list {
			if uint(i) >= uint(n) {
				return fmt.Errorf("there is no share %d; the shares are numbered 0 to %d", i, n-1)
			}
			word, bit := uint(i)/64, uint64(1)<<(uint(i)%64)
			if seen[word]&bit != 0 {
				return fmt.Errorf("share %d is listed twice; each is either lost or at hand, once", i)
			}
			seen[word] |= bit
		}
	}
	return nil
}

// checkLoss refuses lists of lost shares and candidates that make no sense.
func checkLoss(n int, lost, candidates []int) error {
	if len(lost) == 0 {
		return errors.New("no share is lost; name at least one")
	}
	return checkShares(n, lost, candidates)
}
