package grid

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/regensim/regensim/internal/doc"
	"github.com/regensim/regensim/internal/limits"
	"github.com/regensim/regensim/internal/units"
)

// span is an arithmetic progression of decimals. They are kept as whole
// multiples of 10^-places, so that 0.1 + 0.2 is 0.3.
type span struct {
	first, step, count int64
	places             int
	unit               string
}

// maxDigits keeps differences of two values within an int64.
const maxDigits = 18

var unitSuffix = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s*(\pL[\pL/]*)$`) })

// decimal reads a number, with or without a unit, as plain decimal digits.
func decimal(name string, n *doc.Node) (digits, unit string, err error) {
	text, err := n.Scalar(name)
	if err != nil {
		return "", "", err
	}
	if m := unitSuffix().FindStringSubmatch(text); m != nil {
		text, unit = strings.TrimSuffix(text, m[0]), m[1]
	}
	if i, err := strconv.ParseInt(text, 10, 64); err == nil {
		return strconv.FormatInt(i, 10), unit, nil
	}
	x, err := units.Number(text)
	switch {
	case err != nil && text == "":
		return "", "", n.Errorf("%s is %s; it must be a number, such as 4, 0.25 or 10Gbps", name, n.Brief())
	case err != nil:
		return "", "", n.Errorf("%s: %v; write a number, such as 4, 0.25 or 10Gbps", name, err)
	}
	return strconv.FormatFloat(x, 'f', -1, 64), unit, nil
}

// scaled returns digits times 10^places, if that is a whole number that fits.
func scaled(digits string, places int) (int64, bool) {
	whole, fraction, _ := strings.Cut(digits, ".")
	if len(fraction) > places {
		return 0, false
	}
	i, err := strconv.ParseInt(whole+fraction+strings.Repeat("0", places-len(fraction)), 10, 64)
	return i, err == nil && -1e18 < i && i < 1e18
}

// ratio returns how many of the unit b make one of the unit a, if both are sizes,
// times or rates.
func ratio(a, b string) (float64, bool) {
	size := func(text string) (float64, error) {
		bytes, err := units.Size(text)
		return float64(bytes), err
	}
	for _, read := range []func(string) (float64, error){size, units.Duration, units.Rate} {
		x, errA := read("1" + a)
		y, errB := read("1" + b)
		if errA == nil && errB == nil && a != "" && b != "" {
			return x / y, true
		}
	}
	return 1, a == b
}

// inOneUnit rewrites the numbers in the smallest of their units. A 0 needs none.
func inOneUnit(digits *[3]string, unit [3]string) (smallest string, ok bool) {
	for i, u := range unit {
		if r, ok := ratio(u, smallest); smallest == "" || ok && r < 1 && digits[i] != "0" {
			smallest = u
		}
	}
	for i, u := range unit {
		if u == smallest || digits[i] == "0" {
			continue
		}
		r, ok := ratio(u, smallest)
		if !ok {
			return "", false
		}
		x, _ := strconv.ParseFloat(digits[i], 64) // decimal wrote it
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x*r, 'g', 15, 64), 64)
		digits[i] = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return smallest, true
}

func newSpan(name string, n *doc.Node) (*span, error) {
	keys := []string{"from", "to", "step"}
	if err := n.Only(name, keys...); err != nil {
		return nil, err
	}
	digits, unit := [3]string{2: "1"}, [3]string{}
	for i, key := range keys {
		part := n.Get(key)
		if part == nil && key == "step" {
			unit[i] = unit[1]
			continue
		} else if part == nil {
			return nil, n.Errorf("%s is %s, which lacks %q; write a range as {from: 1, to: 9, step: 2}", name, n.Brief(), key)
		}
		var err error
		if digits[i], unit[i], err = decimal(name+"."+key, part); err != nil {
			return nil, err
		}
	}
	var s span
	var ok bool
	if s.unit, ok = inOneUnit(&digits, unit); !ok {
		return nil, n.Errorf("%s is %s; give from, to and step in units of one kind, or list the values", name, n.Brief())
	}
	for _, text := range digits {
		_, fraction, _ := strings.Cut(text, ".")
		s.places = max(s.places, len(fraction))
	}
	var parts [3]int64
	for i, text := range digits {
		if parts[i], ok = scaled(text, s.places); !ok {
			return nil, n.Errorf("%s is %s, which needs more than %d digits; list the values instead", name, n.Brief(), maxDigits)
		}
	}
	from, to, step := parts[0], parts[1], parts[2]
	switch {
	case step == 0:
		return nil, n.Errorf("%s has a step of 0; give the distance between its values", name)
	case from != to && (to < from) != (step < 0):
		return nil, n.Errorf("%s is %s, which holds no value; swap from and to", name, n.Brief())
	}
	s.count = (to-from)/step + 1
	s.first, s.step = min(from, from+(s.count-1)*step), max(step, -step)
	if err := limits.Points.Check(float64(s.count)); err != nil {
		return nil, n.Errorf("%s: %w", name, err)
	}
	return &s, nil
}

func (s *span) value(i int64) string {
	x := s.first + i*s.step
	if s.places == 0 {
		return strconv.FormatInt(x, 10) + s.unit
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(s.places)), nil)
	text := new(big.Rat).SetFrac(big.NewInt(x), scale).FloatString(s.places)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".") + s.unit
}

func (s *span) find(text string) (int64, bool) {
	x, ok := scaled(strings.TrimSuffix(text, s.unit), s.places)
	i := (x - s.first) / s.step
	return i, ok && 0 <= i && i < s.count && s.value(i) == text
}
