package static

import (
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/regensim/regensim/reports/internal/chart"
)

// Sizes of text.
const (
	titleSize = 13
	textSize  = 12
	labelSize = 11
)

// face returns Liberation Sans, which has the widths of Arial and Helvetica.
func face(size vg.Length, bold bool) font.Face {
	f := font.Font{Typeface: "Liberation", Variant: "Sans"}
	if bold {
		f.Weight = xfont.WeightBold
	}
	return font.DefaultCache.Lookup(f, size)
}

// hasGlyph reports whether the font covers r. It covers Latin, Greek and Cyrillic.
func hasGlyph(f font.Face, r rune) bool {
	if r < unicode.MaxASCII {
		return true
	}
	var buf sfnt.Buffer
	glyph, err := f.Face.GlyphIndex(&buf, r)
	return err == nil && glyph != 0
}

// measure returns the width of s. A character that the font lacks will come from
// one of the reader's fonts, and is allowed a full em.
func measure(f font.Face, s string) vg.Length {
	var foreign vg.Length
	known := strings.Map(func(r rune) rune {
		if hasGlyph(f, r) {
			return r
		}
		foreign += f.Font.Size
		return -1
	}, s)
	return f.Width(known) + foreign
}

// clean replaces what XML cannot hold or one line cannot show.
func clean(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}

// fit cuts the middle out of s until it is no wider than room. Names that begin
// alike, as hosts' names do, then still differ.
func fit(f font.Face, s string, room vg.Length) string {
	s = clean(s)
	runes := []rune(s)
	for keep := min(len(runes)-1, int(room/2)); keep > 0 && measure(f, s) > room; keep-- {
		s = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return s
}

// wrap breaks s at spaces into at most three lines no wider than room.
func wrap(f font.Face, s string, room vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(clean(s)) {
		if last := len(lines) - 1; last == 2 || last >= 0 && measure(f, lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = fit(f, lines[i], room)
	}
	return lines
}

// write draws s from the left, with its digits centred on the height of at.
func write(c vg.Canvas, f font.Face, ink chart.Color, at vg.Point, s string) {
	c.SetColor(ink)
	c.FillString(f, vg.Point{X: at.X, Y: at.Y - 0.35*f.Font.Size}, s)
}

// typesetter is gonum/plot's plain text with the widths of measure.
type typesetter struct{ text.Plain }

func (t typesetter) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = t.Plain.Box("", f)
	return measure(t.Fonts.Lookup(f, f.Size), s), height, depth
}

func (t typesetter) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	if f := t.Fonts.Lookup(style.Font, style.Font.Size); style.Rotation == 0 && !strings.Contains(s, "\n") {
		at.X += vg.Length(style.XAlign) * (measure(f, s) - f.Width(s))
	}
	t.Plain.Draw(c, s, style, at)
}

func restyle(style *text.Style, size vg.Length, ink chart.Color) {
	style.Font, style.Color, style.Handler = face(size, false).Font, ink, typesetter{text.Plain{Fonts: font.DefaultCache}}
}
