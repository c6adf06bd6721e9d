package doc

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/testenv"
)

func parseText(content string) (*Node, error) { return Parse(input.Text{Name: "s", Content: content}) }

var documents = map[string]string{
	"":                                    "null",
	"# only a comment\n":                  "null",
	"%YAML 1.2\n---\na: 1\n...\n":         "{a: 1}",
	"---\na: 1\n---\n":                    "{a: 1}",
	"a: 4.70\nb: 007\nc: no\nd: ~\ne:\n":  "{a: 4.70, b: 007, c: no, d: null, e: null}",
	"a: !!str 5\nb: |\n  x\nc: 'it''s'\n": `{a: 5, b: x, c: "it's"}`,
	"a: &x {n: 1, k: 2}\nb: {<<: *x, n: 3}\nc: [*x]\n":                                         "{a: {n: 1, k: 2}, b: {n: 3, k: 2}, c: [{n: 1, k: 2}]}",
	"{\n\t\"a\": {\n\t\t\"b\":\t[1,\n\t\t\t2]\n\t},\n\t\"c\":\"x\\/\\u00e9\\ud83d\\ude00\"\n}": `{a: {b: [1, 2]}, c: "x/é😀"}`,
	"{\n\t\"a\": 1,\n\t\"b\": [true, null],\n}":                                                "{a: 1, b: [true, null]}",
	"a:\n\u00a0\u00a0b:\u00a01\n\u00a0\u00a0c: [1,\u00a02]\n":                                  "{a: {b: 1, c: [1, 2]}}",
	"a:\t1\t\nb:\t[x,\ty]\t# note\n":                                                           "{a: 1, b: [x, y]}",
	"a:\n  - [0, 1]\n  - [1, 2]\n\n  \nb: 10 Gbit/s  \n":                                       "{a: [[0, 1], [1, 2]], b: 10 Gbit/s}",
	"a:\n- x: 1\n  y: 2\n- x: 3\n":                                                             "{a: [{x: 1, y: 2}, {x: 3}]}",
	"a: C:\\nets\\x.gml\nb: grid:rows=3,cols=4\n":                                              `{a: "C:\\nets\\x.gml", b: "grid:rows=3,cols=4"}`,
}

func TestParse(t *testing.T) {
	for content, want := range documents {
		n, err := parseText(content)
		if assert.NoError(t, err, content) {
			assert.Equal(t, want, n.Flow(), content)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 20; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	var stairs strings.Builder
	for i := range 1000 {
		stairs.WriteString(strings.Repeat(" ", i) + "a:\n")
	}
	for content, want := range map[string]string{
		"a: 1\nA: 2\n":                    `s:2: the key "A" is given twice`,
		"{\"a\": 1,\n\"a\": 2}":           `s:2: the key "a" is given twice`,
		"a: 1\n---\nb: 2\n":               "s:3: a second document",
		"a:\n\tb: 1\n":                    "indent with spaces",
		"a: 1\nb: [1, 2\n":                "s:2: not valid YAML or JSON",
		"a: \"open\nb: 1\n":               "s:1: not valid YAML or JSON",
		"a: *x\n":                         "s:1: ",
		"a: &x [*x]\n":                    "s:1: ",
		"a: {<<: 5}\n":                    "merges only keys",
		strings.Repeat("k", 2000) + ": 1": "longer than 1024",
		strings.Repeat("[", 15e6):         "levels of nesting",
		strings.Repeat("k: 1\n", 3000):    "s:2001: one section has more than 2000 keys",
		laughs:                            "values copied by YAML aliases is past the limit",
		strings.Repeat("[", 1e5):          "levels of nesting",
		strings.Repeat("{a: ", 1e5):       "levels of nesting",
		strings.Repeat("- ", 1e5) + "x":   "levels of nesting",
		stairs.String():                   "levels of nesting",
	} {
		_, err := parseText(content)
		assert.ErrorContains(t, err, want, "%.60s", content)
	}
}

func TestALongListOfMapsIsNotOneSection(t *testing.T) {
	n, err := parseText("list:\n" + strings.Repeat("- a: 1\n  b: 2\n", 3000))
	require.NoError(t, err)
	assert.Len(t, n.Get("list").Items, 3000)
}

func TestLinesAndValues(t *testing.T) {
	n, err := parseText("# top\nCode:\n  Share-Size: 1e3\n  list:\n    - 4.7\n\n    - 1.000\n  family: RS\n")
	require.NoError(t, err)
	size, err := n.Get("code", "share_size").Int("size", 1, math.MaxInt)
	require.NoError(t, err)
	assert.Equal(t, 1000, size)
	_, err = n.Get("code", "share_size").Int("size", 1, 9)
	assert.EqualError(t, err, "s:3: size is 1e3; it must be a whole number from 1 to 9")
	_, err = n.Get("code", "list").Items[0].Int("n", 1, 9)
	assert.EqualError(t, err, "s:5: n is 4.7; it must be a whole number from 1 to 9")
	_, err = n.Get("code", "list").Items[1].Int("n", 1, 9999)
	assert.ErrorContains(t, err, "s:7: n is 1.000, where the point could mark thousands")
	family, err := n.Get("code", "family").Choice("family", "rs", "lrc")
	require.NoError(t, err)
	assert.Equal(t, "rs", family)
	assert.ErrorContains(t, n.Get("code").Only("code", "share_size", "lists", "family"), `s:4: unknown key "list" in code; did you mean "lists"?`)
	assert.Nil(t, n.Get("code", "family", "deeper"))
}

func TestWithLeavesTheOriginal(t *testing.T) {
	n, err := parseText("A: {b: 1, c: 2}")
	require.NoError(t, err)
	x := Word("x", input.Place{})
	assert.Equal(t, "{A: {b: x, c: 2}}", n.With([]string{"a", "b"}, x).Flow())
	assert.Equal(t, "{A: {c: 2}}", n.With([]string{"a", "b"}, nil).Flow())
	assert.Equal(t, "{A: {b: 1, c: 2}, d: {e: x}}", n.With([]string{"d", "e"}, x).Flow())
	assert.Equal(t, "{A: {b: 1, c: 2}}", n.Flow())
}

// shape returns a node's content without its places.
func shape(n *Node) []any {
	out := []any{n.Kind, n.Text, strings.Join(n.Keys, "\x00")}
	for _, item := range n.Items {
		out = append(out, shape(item))
	}
	return out
}

func checkPrintsBack(t require.TestingT, n *Node) {
	printed := []string{n.Flow()}
	if len(n.Keys) > 0 {
		printed = append(printed, n.YAML())
	}
	for _, text := range printed {
		back, err := parseText(text)
		require.NoError(t, err, text)
		require.Equal(t, shape(n), shape(back), text)
	}
}

func TestPrintedTextReadsBack(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "1", " ", "-", ".", ":", "#", ",", `"`, "'", `\`, "\n", "\t", "null", "~", "*", "&", "[", "é", "😀", "\u00a0", "\x01", "<<", "---"})
	text := rapid.Map(rapid.SliceOfN(pieces, 0, 4), func(parts []string) string { return strings.Join(parts, "") })
	testenv.Check(t, func(t *rapid.T) {
		word := Word(text.Draw(t, "value"), input.Place{})
		key := strings.TrimSpace(text.Draw(t, "key"))
		checkPrintsBack(t, word)
		checkPrintsBack(t, &Node{Kind: Map, Keys: []string{key, "list"}, Items: []*Node{word, {Kind: List, Items: []*Node{word, {}}}}})
	})
}

func FuzzParse(f *testing.F) {
	for content := range documents {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		text, err := input.Decode("s", []byte(content))
		if err != nil {
			return
		}
		if n, err := Parse(text); err == nil {
			checkPrintsBack(t, n)
		}
	})
}

func TestStrayMarks(t *testing.T) {
	marks := strings.Split(`"/'/\/,/: /- /? /{/}/[/]/#/&x /*x/!/|/>/<</%/a/1/ /`+"\n/\t/\u00a0/\u0085/\u2028", "/")
	r, samples := rand.New(rand.NewPCG(1, 1)), slices.Sorted(maps.Keys(documents))
	for range 5000 {
		text := samples[r.IntN(len(samples))]
		for range 1 + r.IntN(4) {
			at := r.IntN(len(text) + 1)
			text = text[:at] + marks[r.IntN(len(marks))] + text[min(len(text), at+r.IntN(3)):]
		}
		if n, err := parseText(strings.ToValidUTF8(text, "")); err == nil {
			checkPrintsBack(t, n)
		}
	}
}

func BenchmarkHundredThousandEdges(b *testing.B) {
	for name, form := range map[string][3]string{
		"block": {"topology:\n  edges:\n", "    - [%d, %d]\n", ""},
		"flow":  {"topology: {edges: [", "[%d, %d], ", "[0, 2]]}"},
		"JSON":  {`{"topology": {"edges": [`, `["%d", "%d"],`, "[0, 2]]}}"},
	} {
		var text strings.Builder
		for i := range 100_000 {
			fmt.Fprintf(&text, form[1], i, i+1)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := parseText(form[0] + text.String() + form[2])
				require.NoError(b, err)
			}
		})
	}
}
