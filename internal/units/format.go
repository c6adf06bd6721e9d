package units

import (
	"math"
	"strconv"
	"strings"
)

// scaled prints x to about three digits in the largest unit that leaves it at
// least 1. Each unit is step times the one before.
func scaled(x, step float64, names ...string) string {
	i := 0
	for ; math.Round(math.Abs(x)) >= step && i < len(names)-1; i++ {
		x /= step
	}
	decimals := 2
	switch {
	case math.Abs(x) >= 100:
		decimals = 0
	case math.Abs(x) >= 10:
		decimals = 1
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text + " " + names[i]
}

// FormatSize prints bytes for people, as in "1.5 KiB".
func FormatSize(bytes float64) string {
	return scaled(bytes, 1024, "B", "KiB", "MiB", "GiB", "TiB", "PiB")
}

// FormatRate prints bytes a second for people, as in "10 Gbps".
func FormatRate(bytesPerSecond float64) string {
	return scaled(8*bytesPerSecond, 1000, "bps", "kbps", "Mbps", "Gbps", "Tbps")
}

// FormatDuration prints seconds for people, as in "18.9 µs".
func FormatDuration(seconds float64) string {
	switch {
	case seconds == 0:
		return "0 s"
	case seconds >= 120:
		return scaled(seconds/60, 60, "min", "h")
	}
	return scaled(seconds*1e9, 1000, "ns", "µs", "ms", "s")
}

// Round keeps so many significant decimal digits of x.
func Round(x float64, digits int) float64 {
	var text [32]byte
	x, _ = strconv.ParseFloat(string(strconv.AppendFloat(text[:0], x, 'e', digits-1, 64)), 64)
	return x
}
