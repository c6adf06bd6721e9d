package static

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/testenv"
	"github.com/regensim/regensim/reports/internal/chart"
)

// named returns a figure with a labelled point for each name, which a Latin form may follow.
func named(names ...[]string) chart.Figure {
	s := chart.Series{Name: "hosts", Kind: chart.Points, Shape: chart.Circle, Size: 3, Color: chart.Blue}
	for i, labels := range names {
		s.Marks = append(s.Marks, chart.Mark{X: 1, Y: float64(i + 1), Labels: labels[:1], Latin: labels[len(labels)-1]})
	}
	return chart.Figure{Title: `a "title"`, Panels: []chart.Panel{{
		X: chart.Span("Time (µs)", 0, 10), Y: chart.Span("dβ/M", 0, float64(len(names)+1)), Height: 200, Series: []chart.Series{s},
	}}}
}

func TestSVGIsWellFormedAndKeepsNamesAsText(t *testing.T) {
	var out bytes.Buffer
	require.NoError(t, WriteSVG(&out, named([]string{"</script><b>x</b>"}, []string{"東京 & Київ"}, []string{"a\x00b\nc"})))
	assert.NotContains(t, out.String(), "font-family:", "only the root names the fonts")
	var texts []string
	for d := xml.NewDecoder(&out); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	assert.Subset(t, texts, []string{"</script><b>x</b>", "東京 & Київ", "a b c", "Time (µs)", "hosts"})
}

func TestPDFRepeatsAndHoldsItsText(t *testing.T) {
	fig := named([]string{"Łódź (Київ)"}, []string{"東京", "host-7"}, []string{"大阪 😀"})
	var first, second bytes.Buffer
	require.NoError(t, WritePDF(&first, fig))
	require.NoError(t, WritePDF(&second, fig))
	assert.True(t, bytes.Equal(first.Bytes(), second.Bytes()))
	assert.Contains(t, first.String(), "/CreationDate (D:19700101")
	assert.Less(t, first.Len(), 60_000, "only the glyphs used are embedded")

	read := exec.Command(testenv.Program(t, "pdftotext"), "-enc", "UTF-8", "-", "-")
	read.Stdin = &first
	text, err := read.CombinedOutput()
	require.NoError(t, err)
	assert.NotContains(t, string(text), "Error")
	for _, want := range []string{"Łódź (Київ)", "host-7", "□□", "Time (µs)", "dβ/M"} {
		assert.Contains(t, string(text), want)
	}
}

func TestLabelsNeverCollide(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		at, name := rapid.Float64Range(0, 1), rapid.StringOfN(rapid.RuneFrom([]rune("iW東 8")), 1, 40, -1)
		p := chart.Panel{X: chart.Axis{Max: 1}, Y: chart.Axis{Max: 1}, Height: 150, Diagram: rapid.Bool().Draw(t, "diagram")}
		for _, kind := range []chart.Kind{chart.Points, chart.Arrows, chart.Bars} {
			s := chart.Series{Kind: kind, Size: 4, Color: chart.Blue}
			for range 12 {
				s.Marks = append(s.Marks, chart.Mark{X: at.Draw(t, "x"), Y: at.Draw(t, "y"), X2: at.Draw(t, "x2"), Y2: at.Draw(t, "y2"),
					Labels: []string{name.Draw(t, "name")}})
			}
			p.Series = append(p.Series, s)
		}
		f := NewFrame(chart.Figure{Panels: []chart.Panel{p}}, 0, 350)
		require.Equal(t, 36, len(f.Labels)+f.Unlabelled)
		for i, a := range f.Labels {
			require.True(t, a.Box.Min.X >= 0 && a.Box.Max.X <= f.Width && a.Box.Min.Y >= 0 && a.Box.Max.Y <= f.Height)
			for _, b := range f.Labels[:i] {
				require.True(t, a.Box.Max.X <= b.Box.Min.X || b.Box.Max.X <= a.Box.Min.X || a.Box.Max.Y <= b.Box.Min.Y || b.Box.Max.Y <= a.Box.Min.Y)
			}
		}
	})
}

func TestLongNamesLeaveRoomForTheData(t *testing.T) {
	names := make([]string, 50)
	for i := range names {
		names[i] = strings.Repeat("storage-", 20) + string(rune('A'+i))
	}
	p := chart.Panel{Title: strings.Repeat("word ", 100), X: chart.Named(names[0], names), Y: chart.Rows(names[0], names), Height: 200}
	f := NewFrame(chart.Figure{Panels: []chart.Panel{p}}, 0, 350)
	assert.Greater(t, f.Area.Size().X.Points(), 120.0)
	assert.InDelta(t, 200, f.Area.Size().Y.Points(), 1)
	assert.Len(t, f.Title, 3)
	assert.NotEqual(t, f.YTicks[0].Label, f.YTicks[1].Label, "the ends of names survive")
	assert.LessOrEqual(t, len(f.YTicks)*labelHeight, 200)
}
