// Package units reads and prints sizes, rates and durations.
package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	quantity  = regexp.MustCompile(`^([+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?)(.*)$`)
	thousands = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2},[0-9]{3}$`)
	grouped   = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$`)
	dotted    = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}((\.[0-9]{3})+,[0-9]+|(\.[0-9]{3}){2,})$`)
)

// split separates a number from its unit. It accepts a decimal comma and
// grouped digits, and refuses a number that could be either.
func split(text string) (float64, string, error) {
	m := quantity.FindStringSubmatch(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_'’", r) {
			return -1
		}
		return r
	}, text))
	if m == nil {
		return 0, "", fmt.Errorf("%q is not a number", text)
	}
	digits := m[1]
	switch {
	case thousands.MatchString(digits):
		return 0, "", fmt.Errorf("the comma in %q could mark thousands or decimals; write %s or %s",
			text, strings.ReplaceAll(digits, ",", ""), strings.ReplaceAll(digits, ",", "."))
	case grouped.MatchString(digits):
		digits = strings.ReplaceAll(digits, ",", "")
	case dotted.MatchString(digits):
		digits = strings.ReplaceAll(digits, ".", "")
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(digits, ",", "."), 64)
	if err != nil {
		return 0, "", fmt.Errorf("%q is not a number", text)
	}
	return x, m[2], nil
}

// Number reads a finite number without a unit.
func Number(text string) (float64, error) {
	x, unit, err := split(text)
	if err == nil && unit != "" {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, err
}

// prefix takes a decimal or binary prefix, in any letter case, off a unit.
func prefix(unit string) (float64, string) {
	lower := strings.ToLower(unit)
	if len(lower) != len(unit) {
		return 1, unit
	}
	for i, name := range []string{"kilo", "mega", "giga", "tera", "peta"} {
		power := float64(i + 1)
		switch {
		case strings.HasPrefix(lower, name):
			return math.Pow(1000, power), unit[4:]
		case strings.HasPrefix(lower, name[:1]+"i"):
			return math.Pow(1024, power), unit[2:]
		case strings.HasPrefix(lower, name[:1]):
			return math.Pow(1000, power), unit[1:]
		}
	}
	return 1, unit
}

// Size reads a number of bytes, such as "64 MiB". A bare number is in bytes.
func Size(text string) (int64, error) {
	const fix = "write a size such as 64B, 4KiB, 1.5MB or 64 MiB"
	x, unit, err := split(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s", err, fix)
	}
	scale, rest := prefix(unit)
	switch strings.ToLower(rest) {
	case "", "b", "byte", "bytes":
	default:
		return 0, fmt.Errorf("%q has the unknown unit %q; %s", text, unit, fix)
	}
	bytes := math.Round(x * scale)
	if bytes < 1 || bytes > 1<<50 {
		return 0, fmt.Errorf("%q is not between 1 B and 1 PiB; %s", text, fix)
	}
	if scale == 1 && bytes != x {
		return 0, fmt.Errorf("%q is not a whole number of bytes; %s", text, fix)
	}
	return int64(bytes), nil
}

// Rate reads a speed, such as "10 Gbit/s" or "200MB/s", as bytes a second. A
// bare number, or one with only a prefix ("10G"), is in bits a second. Letter
// case matters only in "b/s" (bits) against "B/s" (bytes), and in "GBps".
func Rate(text string) (float64, error) {
	const fix = "write a rate such as 10Gbps, 100 Mbit/s or 200MB/s"
	x, unit, err := split(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s", err, fix)
	}
	scale, rest := prefix(unit)
	switch lower := strings.ToLower(rest); {
	case rest == "Bps", rest == "B/s", rest == "B/S", rest == "B/sec", lower == "byte/s", lower == "bytes/s":
	case strings.Contains(" bps b/s b/sec bit bits bit/s bits/s bit/sec bits/sec be  ", " "+lower+" "):
		scale /= 8
	default:
		return 0, fmt.Errorf("%q has the unknown unit %q; %s", text, unit, fix)
	}
	if rate := x * scale; rate >= 1.0/8 && rate <= 1e18 {
		return rate, nil
	}
	return 0, fmt.Errorf("%q is not between 1 bit/s and 8 Ebit/s; %s", text, fix)
}

// Duration reads a time, such as "2.5 ms", as seconds. Only 0 may lack a unit.
func Duration(text string) (float64, error) {
	const fix = "write a time such as 0s, 50us, 2.5 ms or 1min"
	x, unit, err := split(text)
	if err != nil {
		return 0, fmt.Errorf("%w; %s", err, fix)
	}
	if x < 0 || x > 1e15 {
		return 0, fmt.Errorf("%q is negative or too long; %s", text, fix)
	}
	switch strings.ToLower(unit) {
	case "ns", "nsec":
		return x / 1e9, nil
	case "us", "µs", "μs", "usec":
		return x / 1e6, nil
	case "ms", "msec":
		return x / 1e3, nil
	case "s", "sec", "second", "seconds":
		return x, nil
	case "min":
		return x * 60, nil
	case "h":
		return x * 3600, nil
	case "":
		if x == 0 {
			return 0, nil
		}
		return 0, fmt.Errorf("%q has no unit; %s", text, fix)
	}
	return 0, fmt.Errorf("%q has the unknown unit %q; %s", text, unit, fix)
}
