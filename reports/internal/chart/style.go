package chart

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
)

// Color is "#rrggbb".
type Color string

// The hues are those of Okabe and Ito, "Color Universal Design", which readers
// with any common colour blindness can tell apart.
const (
	Orange    Color = "#e69f00"
	Blue      Color = "#0072b2"
	Green     Color = "#009e73"
	Purple    Color = "#cc79a7"
	Sky       Color = "#56b4e9"
	Vermilion Color = "#d55e00"

	Ink   Color = "#1f2429"
	Slate Color = "#59626b"
	Grey  Color = "#9aa1a9"
	Mist  Color = "#d3d7dc"
	Haze  Color = "#eceef0"
	White Color = "#ffffff"
)

func (c Color) channels() color.NRGBA {
	n, _ := strconv.ParseUint(string(c[1:]), 16, 32)
	return color.NRGBA{R: uint8(n >> 16), G: uint8(n >> 8), B: uint8(n), A: 255}
}

// RGBA makes a Color a color.Color.
func (c Color) RGBA() (r, g, b, a uint32) { return c.channels().RGBA() }

// Faded returns the colour with an opacity between 0 and 1.
func (c Color) Faded(opacity float64) color.Color {
	faded := c.channels()
	faded.A = uint8(255 * opacity)
	return faded
}

// Mix returns the colour that lies the fraction t of the way to other.
func (c Color) Mix(other Color, t float64) Color {
	a, b := c.channels(), other.channels()
	mix := func(x, y uint8) int { return int(math.Round(float64(x) + float64(t*(float64(y)-float64(x))))) }
	return Color(fmt.Sprintf("#%02x%02x%02x", mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B)))
}

// Text returns the colour of text that reads well on c.
func (c Color) Text() Color {
	if color.GrayModel.Convert(c).(color.Gray).Y < 135 {
		return White
	}
	return Ink
}

// Scale turns values into colours that grow darker at every step, so that it
// also reads in grey.
type Scale struct {
	Axis
}

// ScaleSteps is the number of colours on a Scale.
const ScaleSteps = 40

// Color returns the colour of the value x.
func (s Scale) Color(x float64) Color {
	// Five stops of ColorBrewer's YlGnBu, by Cynthia Brewer.
	stops := []Color{"#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494"}
	step := min(max(math.Floor(s.Fraction(x)*ScaleSteps), 0), ScaleSteps-1)
	at := step * float64(len(stops)-1) / (ScaleSteps - 1)
	i := min(int(at), len(stops)-2)
	return stops[i].Mix(stops[i+1], at-float64(i))
}

// Shape is the outline of a point. The zero Shape draws nothing.
type Shape int

// The shapes.
const (
	Circle Shape = iota + 1
	Square
	Diamond
	Triangle
	Wedge
	Cross
	Star
)

// NthShape gives each of several series its own shape, for as long as they last.
func NthShape(i int) Shape { return Circle + Shape(i)%Star }

// Corners returns the shape's outline at radius 1, with y upwards. A circle has none.
func (s Shape) Corners() [][2]float64 {
	switch s {
	case Square:
		return [][2]float64{{-.88, -.88}, {.88, -.88}, {.88, .88}, {-.88, .88}}
	case Diamond:
		return [][2]float64{{0, -1.25}, {1.25, 0}, {0, 1.25}, {-1.25, 0}}
	case Triangle:
		return [][2]float64{{-1.1, -.95}, {1.1, -.95}, {0, .95}}
	case Wedge:
		return [][2]float64{{-1.1, .95}, {1.1, .95}, {0, -.95}}
	case Cross:
		return [][2]float64{{0, .5}, {.6, 1.1}, {1.1, .6}, {.5, 0}, {1.1, -.6}, {.6, -1.1},
			{0, -.5}, {-.6, -1.1}, {-1.1, -.6}, {-.5, 0}, {-1.1, .6}, {-.6, 1.1}}
	case Star:
		return [][2]float64{{0, 1.27}, {.35, .35}, {1.33, .3}, {.57, -.32}, {.82, -1.27},
			{0, -.73}, {-.82, -1.27}, {-.57, -.32}, {-1.33, .3}, {-.35, .35}}
	}
	return nil
}
