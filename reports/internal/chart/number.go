package chart

import (
	"math"
	"strconv"
	"strings"
)

// Round keeps the given number of significant digits.
func Round(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x + 0 // no negative zero
}

// Number prints x with all its whole digits, in groups of three, and with
// decimals up to four significant digits: "1,234,567", "12.35".
func Number(x float64) string {
	if math.Abs(x) < 1000 {
		return strconv.FormatFloat(Round(x, 4), 'f', -1, 64)
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', 0, 64)
	var b strings.Builder
	if x < 0 {
		b.WriteByte('-')
	}
	for i, d := range digits {
		if i > 0 && (len(digits)-i)%3 == 0 {
			b.WriteByte(',')
		}
		b.WriteRune(d)
	}
	return b.String()
}

// Short prints x in three digits or so, for a place with little room: "12.3k".
func Short(x float64) string {
	if math.Abs(x) < 1e4 && x == math.Trunc(x) {
		return abridged(x, false)
	}
	x = Round(x, 3)
	return abridged(x, math.Abs(x) >= 1e4)
}

// Percent prints a fraction to a tenth of a per cent.
func Percent(fraction float64) string {
	return Number(math.RoundToEven(1000*fraction)/10) + "%"
}

func (a Axis) tickText(x float64) string { return abridged(Round(x, 12), a.Max >= 1e4) }

// abridged prints x exactly, and among large numbers with a suffix for its thousands.
func abridged(x float64, large bool) string {
	suffix := ""
	for _, s := range []string{"k", "M", "G", "T"} {
		if large && math.Abs(x) >= 1000 {
			x, suffix = x/1000, s
		}
	}
	return strconv.FormatFloat(Round(x, 12), 'f', -1, 64) + suffix
}
