package chart

import "math"

// Axis is the range of one coordinate.
type Axis struct {
	// Title names the quantity and its unit.
	Title    string
	Min, Max float64
	Log      bool
	// Whole axes have ticks at whole numbers only.
	Whole bool
	// Names label the positions 0, 1, 2, ... in place of numbers.
	Names []string
	// Reversed axes start at the top.
	Reversed bool
}

// Span returns an axis with round ends that holds lo and hi.
func Span(title string, lo, hi float64) Axis {
	if hi-lo <= 1e-9*math.Abs(hi) {
		lo, hi = min(lo, 0), max(hi, 0)
	}
	if lo == hi {
		hi = 1
	}
	step := roundStep((hi - lo) / 10)
	return Axis{Title: title, Min: step * math.Floor(lo/step+1e-9), Max: step * math.Ceil(hi/step-1e-9)}
}

// Named returns an axis with a place for each name.
func Named(title string, names []string) Axis {
	return Axis{Title: title, Min: -0.5, Max: float64(len(names)) - 0.5, Names: names}
}

// Rows returns an axis that lists names from the top down.
func Rows(title string, names []string) Axis {
	a := Named(title, names)
	a.Reversed = true
	return a
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that reaches x.
func roundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= x*(1-1e-9) {
			return m * power
		}
	}
	return 10 * power
}

// Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks returns evenly spaced ticks with at most the given number of gaps.
func (a Axis) Ticks(gaps int) []Tick {
	gaps = max(gaps, 1)
	var ticks []Tick
	if a.Names != nil {
		for i := 0; i < len(a.Names); i += (len(a.Names) + gaps - 1) / gaps {
			ticks = append(ticks, Tick{float64(i), a.Names[i]})
		}
		return ticks
	}
	if a.Log {
		return a.logTicks(gaps)
	}
	step := roundStep((a.Max - a.Min) / float64(gaps))
	if a.Whole {
		step = max(step, 1)
	}
	first := math.Ceil(a.Min/step - 1e-9)
	for i := range gaps + 1 {
		if x := (first + float64(i)) * step; x-a.Max <= 1e-9*step {
			ticks = append(ticks, Tick{min(max(x, a.Min), a.Max), a.tickText(x)})
		}
	}
	return ticks
}

// logTicks marks 1, 2 and 5 in each decade, or if crowded only some decades.
func (a Axis) logTicks(gaps int) (ticks []Tick) {
	decades := math.Log10(a.Max / a.Min)
	multiples, stride := []float64{1}, max(1, int(math.Ceil(decades/float64(gaps))))
	if 3.4*decades <= float64(gaps) {
		multiples = []float64{1, 2, 5}
	}
	for e := int(math.Floor(math.Log10(a.Min))); math.Pow10(e) <= a.Max; e += stride {
		for _, m := range multiples {
			if x := m * math.Pow10(e); x >= a.Min && x <= a.Max {
				ticks = append(ticks, Tick{x, a.tickText(x)})
			}
		}
	}
	return ticks
}

// Fraction says how far along the axis x lies, from the left or the bottom.
func (a Axis) Fraction(x float64) float64 {
	f := (x - a.Min) / (a.Max - a.Min)
	if a.Log {
		f = math.Log(x/a.Min) / math.Log(a.Max/a.Min)
	}
	if a.Reversed {
		return 1 - f
	}
	return f
}

// At is the inverse of Fraction.
func (a Axis) At(f float64) float64 {
	if a.Reversed {
		f = 1 - f
	}
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, f)
	}
	return a.Min + float64(f*(a.Max-a.Min))
}
