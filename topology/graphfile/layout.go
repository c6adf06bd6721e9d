package graphfile

import (
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/units"
)

// layout is how an edge list is laid out, judged by its first rows.
type layout struct {
	delimiter string
	// first is the line on which the links start.
	first int
	// header names the columns, or is nil. guessed says that its names for the
	// two ends are not ones that only a header would use.
	header  []string
	guessed bool
	// title is the first row that was skipped above the links.
	title row
	// ends are the columns of the two ends.
	ends [2]int
	// convincing says that this is surely an edge list: it has a header, or a
	// name stands at both ends.
	convincing bool
}

type row struct {
	line  int
	cells []string
}

// delimiters are tried in this order; the first of equally good ones wins.
var delimiters = []string{"\t", ";", "|", ",", "<->", "-->", "->", "--", " - ", blanks, ":"}

const (
	sampleBytes = 1 << 16
	// titleRows is how far down a header is looked for.
	titleRows = 20
	// mostColumns is how far along a row.
	mostColumns = 200
)

var sepLine = lazyRegexp(`^(?i)"?sep=(.)"?[\t,; ]*\n`)

func findLayout(text string) layout {
	// Comments at the top may be long, and do not count towards the sample.
	top := newRowScanner(text, "\n")
	for top.scan() {
		if !top.comment {
			break
		}
	}
	if end := len(text) - len(top.rest) + sampleBytes; end < len(text) {
		text = text[:end+len(firstLine(text[end:]))]
	}
	candidates := delimiters
	if m := sepLine().FindStringSubmatch(text); m != nil {
		candidates, text = m[1:], text[len(m[0])-1:]
	}
	var best layout
	var bestScore []int
	for _, delimiter := range candidates {
		if delimiter == blanks || len(candidates) == 1 || strings.Contains(text, delimiter) {
			if l, score := tryLayout(text, delimiter); slices.Compare(score, bestScore) > 0 {
				best, bestScore = l, score
			}
		}
	}
	return best
}

// tryLayout reads the sample with one delimiter, and scores the result.
func tryLayout(text, delimiter string) (layout, []int) {
	l := layout{delimiter: delimiter, ends: [2]int{0, 1}}
	var rows []row
	var comment string
	for s := newRowScanner(text, delimiter); s.scan(); {
		if !s.comment {
			rows = append(rows, row{s.line, slices.Clone(s.cells)})
		} else if len(rows) == 0 {
			comment = strings.TrimLeft(strings.TrimSpace(s.text), "#%/")
		}
	}
	if len(rows) == 0 {
		return l, []int{0}
	}
	if strings.HasPrefix(text, "%%MatrixMarket") && len(rows) > 1 {
		rows = rows[1:] // the size of the matrix
	}
	rows = l.findHeader(rows, comment)
	var twoNames int
	var at [2]map[string]bool
	at[0], at[1] = map[string]bool{}, map[string]bool{}
	recurs := false
	for _, r := range rows {
		if from, to := cell(r.cells, l.ends[0]), cell(r.cells, l.ends[1]); from != "" && to != "" {
			twoNames++
			recurs = recurs || l.ends[0] != l.ends[1] && (at[1][from] || at[0][to])
			at[0][from], at[1][to] = true, true
		}
	}
	named := l.header != nil && !l.guessed
	most := 2*twoNames > len(rows)
	l.convincing = named || most && recurs
	faults := len(rows) - twoNames
	if words := strings.Fields(strings.Join(l.title.cells, " ")); len(words) == 2 && (at[0][words[1]] || at[1][words[1]] || isInteger(words[0])) {
		faults++ // the title is a link with another delimiter
	}
	return l, []int{count(named), count(most), count(recurs), -faults}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func cell(cells []string, i int) string {
	if i < len(cells) {
		return cells[i]
	}
	return ""
}

// findHeader finds the header and any title, and returns the rows below them.
func (l *layout) findHeader(rows []row, lastComment string) []row {
	start := -1
	for i, r := range rows[:min(len(rows), titleRows)] {
		// Of two such rows running, the first is a title like "Links from A to B".
		if _, sure := namedEnds(r.cells); sure && (start < 0 || start == i-1 && len(r.cells) != len(rows[start].cells)) {
			start = i
		}
	}
	if start < 0 {
		// A title has one cell, unless blanks split it.
		start = max(0, slices.IndexFunc(rows[:min(len(rows), titleRows)], func(r row) bool { return filled(r.cells) >= 2 }))
	}
	if start > 0 {
		l.title = rows[0]
	}
	rows = rows[start:]
	top := rows[0]
	l.first = top.line
	if ends, sure := namedEnds(top.cells); sure || isHeader(top.cells, rows[1:], ends != nil) {
		l.header, l.guessed, l.first = top.cells, !sure, top.line+1
		if ends == nil {
			ends = unnamedEnds(top.cells)
		}
		l.ends = [2]int(ends)
		return rows[1:]
	}
	// SNAP and NumPy put the header in a comment.
	if s := newRowScanner(lastComment, l.delimiter); s.scan() && len(s.cells) == len(top.cells) {
		if ends, _ := namedEnds(s.cells); ends != nil {
			l.header, l.ends = s.cells, [2]int(ends)
		}
	}
	return rows
}

// A column for one end has a marker of that end, perhaps among nouns, as in
// "FromNodeId" or "device_b". What is left over names an attribute of the vertex.
const (
	nouns   = `(?:node|vertex|host|device|router|switch|site|city|endpoint|end|side|asn|as|name|id|ip)*`
	markers = `(?:(source|src|from|origin|start|local|tail|von|quelle|origen)|(u|a|1)|(target|tgt|destination|dest|dst|to|end|remote|head|nach|ziel|destino)|(v|b|z|2))`
)

var (
	endColumn  = lazyRegexp(`^` + nouns + markers + nouns + `$`)
	endMarkers = lazyRegexp(`^` + markers + `$`)
)

// endOf returns which end a match of markers stands for, and whether its marker
// is a word, which a vertex is unlikely to be called.
func endOf(m []string) (end int, isWord bool) {
	return count(m[3] != "" || m[4] != ""), m[1] != "" || m[3] != ""
}

// namedEnds returns the columns that cells names as the two ends, or nil.
func namedEnds(cells []string) (columns []int, sure bool) {
	found, words := []int{-1, -1}, [2]bool{}
	for i, c := range cells[:min(len(cells), mostColumns)] {
		if len(c) > 40 || isNumber(c) || strings.ContainsAny(c, ":{,;\t|") {
			continue
		}
		if m := endColumn().FindStringSubmatch(squeeze(c)); m != nil {
			if end, isWord := endOf(m); found[end] < 0 || isWord && !words[end] {
				found[end], words[end] = i, isWord
			}
		}
	}
	if found[0] < 0 || found[1] < 0 {
		return nil, false
	}
	return found, words[0] && words[1]
}

// endAttribute reads a column name such as "source_rack" or "Rack B".
func endAttribute(name string) (end int, attribute string, ok bool) {
	word := squeeze(name)
	for _, m := range vertexNames {
		if m.field == idField || m.loose {
			continue
		}
		for _, marker := range []string{strings.TrimSuffix(word, m.word), strings.TrimPrefix(word, m.word)} {
			if match := endMarkers().FindStringSubmatch(marker); match != nil && marker != word {
				end, _ = endOf(match)
				return end, m.word, true
			}
		}
	}
	return 0, "", false
}

// unnamedEnds takes the first two columns that say nothing else. Where there
// are not two, both ends are column 0.
func unnamedEnds(header []string) (columns []int) {
	for i, c := range header {
		_, _, ofEnd := endAttribute(c)
		if word := squeeze(c); word != "" && word != "id" && word != "index" && !isQuality(c) && !ofEnd {
			columns = append(columns, i)
		}
	}
	if len(columns) < 2 {
		return []int{0, 0}
	}
	return columns[:2]
}

func isQuality(name string) bool {
	m := linkMeaning(name)
	return (m.field == speedField || m.field == latencyField) && !m.loose
}

func isNumber(text string) bool {
	if !bare(text) {
		return false
	}
	_, err := units.Number(strings.ReplaceAll(text, ",", "."))
	return err == nil
}

func isQuantity(text string) bool { return isNumber(text) || isRate(text) || isDuration(text) }

// isHeader reports whether a first row with no sure names is a header all the
// same. paired says that it has names such as "u, v" or "node1, node2".
func isHeader(top []string, below []row, paired bool) bool {
	if top[0] == "" && len(top) > 3 {
		return true // the corner of a matrix, or a column of row numbers
	}
	if len(below) == 0 || slices.ContainsFunc(top, isQuantity) {
		return false
	}
	if len(top) > 2 && slices.ContainsFunc(top, isQuality) {
		return true
	}
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	for _, r := range below {
		if slices.ContainsFunc(r.cells, func(c string) bool { return c != "" && (stem(c) == stem(top[0]) || stem(c) == stem(cell(top, 1))) }) {
			return false // it has a vertex, or a name like one's
		}
	}
	for i, name := range top[:min(len(top), mostColumns)] {
		numbers, others := 0, 0
		for _, r := range below {
			if c := cell(r.cells, i); isQuantity(c) {
				numbers++
			} else if c != "" {
				others++
			}
		}
		if name != "" && numbers > 0 && others == 0 {
			return true
		}
	}
	// "a, b" above other letters is a link.
	return paired && (len(top[0]) > 1 || len(cell(below[0].cells, 0)) > 1)
}

var yamlLine = lazyRegexp(`^\s*(-\s|---\s*$|[\w.-]+:(\s|$))`)

// looksLikeYAML reports whether most of the first lines are keys or list entries.
func looksLikeYAML(text string) bool {
	rows, yaml := 0, 0
	for s := newRowScanner(text, "\n"); rows < titleRows && s.scan(); {
		if !s.comment {
			rows, yaml = rows+1, yaml+count(yamlLine().MatchString(s.text))
		}
	}
	return 2*yaml > rows
}
