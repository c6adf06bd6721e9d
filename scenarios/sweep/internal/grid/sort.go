package grid

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/regensim/regensim/internal/units"
)

// sortValues sorts by amount if all values are quantities of one kind, and else
// as text in which numbers count by their value ("n=9" before "n=12").
func sortValues(texts []string) {
	size := func(text string) (float64, error) {
		bytes, err := units.Size(text)
		return float64(bytes), err
	}
kinds:
	for _, read := range []func(string) (float64, error){units.Number, size, units.Rate, units.Duration} {
		amounts := make(map[string]float64, len(texts))
		for _, text := range texts {
			amount, err := read(text)
			if err != nil {
				continue kinds
			}
			amounts[text] = amount
		}
		slices.SortFunc(texts, func(a, b string) int {
			return cmp.Or(cmp.Compare(amounts[a], amounts[b]), strings.Compare(a, b))
		})
		return
	}
	slices.SortFunc(texts, func(a, b string) int { return cmp.Or(natural(a, b), strings.Compare(a, b)) })
}

func natural(a, b string) int {
	for a != "" && b != "" {
		x, restA := leadingNumber(a)
		y, restB := leadingNumber(b)
		order := cmp.Compare(x, y)
		if restA == a || restB == b {
			order, restA, restB = cmp.Compare(a[0], b[0]), a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}

// leadingNumber takes digits, with a fraction if one follows, off the front of text.
func leadingNumber(text string) (x float64, rest string) {
	const digits = "0123456789"
	if rest = strings.TrimLeft(text, digits); rest == text {
		return 0, text
	}
	if fraction, ok := strings.CutPrefix(rest, "."); ok {
		rest = strings.TrimLeft(fraction, digits)
	}
	x, _ = strconv.ParseFloat(text[:len(text)-len(rest)], 64) // too large gives +Inf, which sorts well
	return x, rest
}
