package graphfile

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/regensim/regensim/topology"
)

// Write writes g in the format that the extension of path names: .dot or .gv,
// .graphml or .xml, .json, .gml or .csv. Read gives the same graph back, except
// that CSV keeps no vertex order. Links get only the speeds and latencies that
// they were given, not the graph's defaults.
func Write(w io.Writer, g *topology.Graph, path string) error {
	f, ok := byExtension(path)
	if !ok {
		return unknownExtension(path)
	}
	buffer := bufio.NewWriter(w) // it keeps the first error for Flush
	if err := f.write(buffer, g); err != nil {
		return err
	}
	return buffer.Flush()
}

// entry is an attribute to write.
type entry struct {
	name, text string
	isNumber   bool
}

// The attributes that are written, with their GraphML types.
var (
	vertexKeys = [][2]string{{"label", "string"}, {"rack", "string"}, {"role", "string"}, {"x", "double"}, {"y", "double"}}
	linkKeys   = [][2]string{{"bandwidth_bps", "double"}, {"latency_s", "double"}, {"default_links", "int"}}
)

// entries pairs keys with their values, and leaves out the empty ones.
func entries(keys [][2]string, values ...string) (out []entry) {
	for i, text := range values {
		if text != "" {
			out = append(out, entry{keys[i][0], text, keys[i][1] != "string"})
		}
	}
	return out
}

// formatNumber writes the shortest text that reads back as x. An exponent comes
// with a point, which GML needs.
func formatNumber(x float64) string {
	if size := math.Abs(x); x == 0 || size >= 1e-9 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	text := strconv.FormatFloat(x, 'e', -1, 64)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}

func vertexValues(v topology.Vertex) []string {
	values := []string{v.Label, v.Rack, "", "", ""}
	if v.Switch {
		values[2] = "switch"
	}
	if v.Position != nil {
		values[3], values[4] = formatNumber(v.Position[0]), formatNumber(v.Position[1])
	}
	return values
}

func linkValues(l topology.Link) []string {
	values := make([]string, len(linkKeys))
	if l.Bandwidth > 0 {
		values[0] = formatNumber(8 * l.Bandwidth)
	}
	if l.HasLatency {
		values[1] = formatNumber(l.Latency)
	}
	if l.Cables > 1 || l.Cables == 1 && l.Bandwidth > 0 {
		values[2] = strconv.Itoa(l.Cables)
	}
	return values
}

func vertexEntries(g *topology.Graph, v int) []entry {
	return entries(vertexKeys, vertexValues(g.Vertex(v))...)
}

// edges yields the ends of each edge once, with the values of linkKeys.
func edges(g *topology.Graph) iter.Seq2[[2]int, []string] {
	return func(yield func([2]int, []string) bool) {
		for u := range g.Len() {
			for _, v := range g.Neighbors(u) {
				if int(v) < u {
					continue
				}
				if a, _ := g.Arc(u, int(v)); !yield([2]int{u, int(v)}, linkValues(g.Given(a))) {
					return
				}
			}
		}
	}
}

// joinEntries writes each entry by a format that takes its name and its value.
func joinEntries(list []entry, format string, quote func(string) string) string {
	var b strings.Builder
	for _, e := range list {
		if !e.isNumber {
			e.text = quote(e.text)
		}
		fmt.Fprintf(&b, format, e.name, e.text)
	}
	return b.String()
}

// numericEntities writes the runes that hide selects as entities.
func numericEntities(text string, hide func(rune) bool) string {
	var b strings.Builder
	for _, r := range text {
		if hide(r) {
			fmt.Fprintf(&b, "&#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

var dotQuoting = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func quoteDOT(text string) string {
	// An "&" needs hiding only where it would read as an entity.
	hasEntity := unescape(text) != text
	return `"` + dotQuoting.Replace(numericEntities(text, func(r rune) bool { return r < ' ' && r != '\n' || r == '&' && hasEntity })) + `"`
}

func writeDOT(w io.Writer, g *topology.Graph) error {
	list := func(entries []entry) string {
		if len(entries) == 0 {
			return ""
		}
		for i := range entries {
			entries[i].isNumber = false // DOT's own numbers have no exponent
		}
		return " [" + joinEntries(entries, ", %s=%s", quoteDOT)[2:] + "]"
	}
	fmt.Fprintln(w, "graph {")
	for v := range g.Len() {
		about := vertexEntries(g, v)
		if n := len(about); g.Vertex(v).Position != nil {
			about = append(about[:n-2], entry{name: "pos", text: about[n-2].text + "," + about[n-1].text})
		}
		if g.IsSwitch(v) {
			about = append(about, entry{name: "shape", text: "box"})
		}
		fmt.Fprintf(w, "  %s%s;\n", quoteDOT(g.Name(v)), list(about))
	}
	for ends, values := range edges(g) {
		fmt.Fprintf(w, "  %s -- %s%s;\n", quoteDOT(g.Name(ends[0])), quoteDOT(g.Name(ends[1])), list(entries(linkKeys, values...)))
	}
	fmt.Fprintln(w, "}")
	return nil
}

func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

func writeGraphML(w io.Writer, g *topology.Graph) error {
	const data = `<data key="%s">%s</data>`
	fmt.Fprint(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	for i, key := range slices.Concat(vertexKeys, linkKeys) {
		scope := [2]string{"node", "edge"}[count(i >= len(vertexKeys))]
		fmt.Fprintf(w, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", key[0], scope, key[1])
	}
	fmt.Fprintln(w, `  <graph edgedefault="undirected">`)
	for v := range g.Len() {
		vertex := g.Vertex(v)
		if strings.ContainsFunc(g.Name(v)+vertex.Label+vertex.Rack, func(r rune) bool {
			return r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xFFFE || r == 0xFFFF
		}) {
			return fmt.Errorf("the vertex %s has a control character in a name, which XML cannot hold; export to .json", quoted(g.Name(v)))
		}
		fmt.Fprintf(w, "    <node id=\"%s\">%s</node>\n", escapeXML(g.Name(v)), joinEntries(vertexEntries(g, v), data, escapeXML))
	}
	for ends, values := range edges(g) {
		fmt.Fprintf(w, "    <edge source=\"%s\" target=\"%s\">%s</edge>\n",
			escapeXML(g.Name(ends[0])), escapeXML(g.Name(ends[1])), joinEntries(entries(linkKeys, values...), data, escapeXML))
	}
	fmt.Fprintln(w, "  </graph>\n</graphml>")
	return nil
}

func quoteJSON(text string) string {
	out, _ := json.Marshal(text) // a string always marshals
	return string(out)
}

// writeJSON calls the list "links", which d3 and NetworkX before 3.6 expect.
func writeJSON(w io.Writer, g *topology.Graph) error {
	const member = `, "%s": %s`
	fmt.Fprint(w, `{"directed": false, "multigraph": false, "graph": {},`, "\n \"nodes\": [")
	separator := "\n  "
	for v := range g.Len() {
		fmt.Fprintf(w, `%s{"id": %s%s}`, separator, quoteJSON(g.Name(v)), joinEntries(vertexEntries(g, v), member, quoteJSON))
		separator = ",\n  "
	}
	fmt.Fprint(w, "\n ],\n \"links\": [")
	separator = "\n  "
	for ends, values := range edges(g) {
		fmt.Fprintf(w, `%s{"source": %s, "target": %s%s}`, separator,
			quoteJSON(g.Name(ends[0])), quoteJSON(g.Name(ends[1])), joinEntries(entries(linkKeys, values...), member, quoteJSON))
		separator = ",\n  "
	}
	fmt.Fprintln(w, "\n ]}")
	return nil
}

// quoteGML keeps to ASCII, as the format asks.
func quoteGML(text string) string {
	return `"` + numericEntities(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`"&\`, r) }) + `"`
}

func writeGML(w io.Writer, g *topology.Graph) error {
	id := func(v int) string {
		if n, err := strconv.ParseInt(g.Name(v), 10, 32); err == nil && strconv.FormatInt(n, 10) == g.Name(v) {
			return g.Name(v)
		}
		return quoteGML(g.Name(v))
	}
	fmt.Fprintln(w, "graph [")
	for v := range g.Len() {
		vertex := g.Vertex(v)
		if vertex.Label == "" {
			vertex.Label = g.Name(v) // NetworkX names nodes by their labels
		}
		fmt.Fprintf(w, "  node [ id %s%s ]\n", id(v), joinEntries(entries(vertexKeys, vertexValues(vertex)...), " %s %s", quoteGML))
	}
	for ends, values := range edges(g) {
		fmt.Fprintf(w, "  edge [ source %s target %s%s ]\n", id(ends[0]), id(ends[1]), joinEntries(entries(linkKeys, values...), " %s %s", quoteGML))
	}
	fmt.Fprintln(w, "]")
	return nil
}
