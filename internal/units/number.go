package units

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	quantity = regexp.MustCompile(`^([+-]?[0-9.,](?:[0-9., ]*[0-9.,])?(?:[eE][+-]?[0-9]+)?)(.*)$`)
	// The ways to group digits, and the one that could also be a decimal comma.
	spaced    = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]*)?$`)
	grouped   = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$`)
	dotted    = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}((\.[0-9]{3})+,[0-9]+|(\.[0-9]{3}){2,})$`)
	thousands = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2},[0-9]{3}$`)
)

// split separates a number from its unit, which it returns without spaces. It
// accepts a decimal comma and grouped digits, and refuses what could be either.
func split(text string) (float64, string, error) {
	// A large edge list has millions of plain quantities, which need no patterns.
	if digits := strings.TrimRight(text, " /abcdefghijklmnopqrstuvwxyzBGKMT"); digits != "" && strings.Trim(digits, "0123456789.") == "" {
		if x, err := strconv.ParseFloat(digits, 64); err == nil {
			return x, strings.ReplaceAll(text[len(digits):], " ", ""), nil
		}
	}
	m := quantity.FindStringSubmatch(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r), strings.ContainsRune("_'’", r):
			return ' '
		case r == '−':
			return '-'
		}
		return r
	}, strings.TrimSpace(text)))
	if m == nil {
		return 0, "", fmt.Errorf("%q is not a number", text)
	}
	digits := m[1]
	switch {
	case thousands.MatchString(digits):
		return 0, "", fmt.Errorf("the comma in %q could mark thousands or decimals; write %s or %s",
			text, strings.ReplaceAll(digits, ",", ""), strings.ReplaceAll(digits, ",", "."))
	case spaced.MatchString(digits):
		digits = strings.ReplaceAll(digits, " ", "")
	case grouped.MatchString(digits):
		digits = strings.ReplaceAll(digits, ",", "")
	case dotted.MatchString(digits):
		digits = strings.ReplaceAll(digits, ".", "")
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(digits, ",", "."), 64)
	if err != nil {
		return 0, "", fmt.Errorf("%q is not a number", text)
	}
	if x == 0 {
		x = 0 // not minus zero
	}
	return x, strings.ReplaceAll(m[2], " ", ""), nil
}

// Number reads a finite number without a unit.
func Number(text string) (float64, error) {
	x, unit, err := split(text)
	if err == nil && unit != "" {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, err
}
