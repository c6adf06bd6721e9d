package graphfile

import (
	"slices"
	"strings"
)

// listReader reads an edge list or CSV file: a link on each row.
type listReader struct {
	*draft
	layout
	columns []column
	// about holds what columns such as "source_rack" say of each name.
	about map[int32]attributes
	// top is the first link's row, and topText that row as written.
	top     row
	topText string
	a       attributes // reused for each row
	// diagonal counts the rows so far with 0 where a matrix has its diagonal.
	diagonal int
}

// column is the meaning of a cell: for the link, or for the vertex at one end.
type column struct {
	*meaning
	end int // -1 for the link
}

func readEdgeList(d *draft, text string) error {
	r := &listReader{draft: d, layout: findLayout(text), about: map[int32]attributes{}}
	d.directed = true
	if !r.convincing && looksLikeYAML(text) {
		return d.errorf(0, `this looks like YAML; a scenario goes to "sim run", and a topology file holds %s`, formatNames)
	}
	if err := r.readHeader(); err != nil {
		return err
	}
	for s := newRowScanner(text, r.delimiter); s.scan(); {
		if s.comment || s.line < r.first {
			continue
		}
		if s.unclosed {
			return d.unclosedQuote(s.line, s.text[strings.IndexByte(s.text, '"'):])
		}
		if err := r.row(s); err != nil {
			return err
		}
	}
	if len(d.links) == 0 {
		return d.errorf(0, "the file has no links; it must hold %s", formatNames)
	}
	if n := len(d.links); n >= 3 && r.header == nil && r.diagonal == n && len(r.top.cells) == n {
		return d.errorf(r.top.line, "this looks like an adjacency matrix; write a line with two names for each link")
	}
	r.noteLoneTop()
	d.declareListed(r.about)
	return nil
}

func (r *listReader) readHeader() error {
	if r.title.cells != nil {
		r.notef(r.title.line, "skipped %s above the links as a title", quoted(strings.TrimSpace(strings.Join(r.title.cells, " "))))
	}
	if r.guessed {
		from, to := cell(r.header, r.ends[0]), cell(r.header, r.ends[1])
		switch {
		case r.header[0] == "" && isMatrixHeader(r.header):
			return r.errorf(r.first-1, "this looks like an adjacency matrix; write a line with two names for each link")
		case vertexMeaning(from).field != noField || vertexMeaning(to).field != noField:
			return r.errorf(r.first-1, `the columns %s and %s look like a table of vertices; an edge list has the columns "source" and "target"`, quoted(from), quoted(to))
		case len(r.header) > 3 && !r.convincing && !slices.ContainsFunc(r.header, isQuality):
			return r.errorf(r.first-1, `no column says where a link starts or ends; call two of them "source" and "target"`)
		}
		r.notef(r.first-1, `read as a header, with the ends in the columns %s and %s; to choose others, call them "source" and "target"`, quoted(from), quoted(to))
	}
	for i, name := range r.header {
		c := column{&meaning{}, -1}
		if i != r.ends[0] && i != r.ends[1] {
			if end, attribute, ok := endAttribute(name); ok {
				c = column{r.ofVertex.meaning(attribute), end}
			} else {
				c.meaning = r.ofLink.meaning(name)
			}
		}
		r.columns = append(r.columns, c)
	}
	return nil
}

// isMatrixHeader reports whether a header with an empty corner lists vertices.
func isMatrixHeader(header []string) bool {
	ends, _ := namedEnds(header)
	return len(header) > 3 && (ends == nil || len(header[1]) == 1) && !slices.ContainsFunc(header, isQuality)
}

func (r *listReader) row(s *rowScanner) error {
	from, to := cell(s.cells, r.ends[0]), cell(s.cells, r.ends[1])
	if from == "" || to == "" {
		return r.errorf(s.line, "%s does not name two vertices; each line of an edge list needs both ends of a link", quoted(s.text))
	}
	if r.header != nil && from == r.header[r.ends[0]] && to == r.header[r.ends[1]] && !r.guessed && len(from) > 1 {
		r.note(s.line, "skipped a repeat of the header", "")
		return nil
	}
	if r.top.cells == nil {
		r.top, r.topText = row{s.line, slices.Clone(s.cells)}, s.text
	}
	if cell(s.cells, len(r.links)) == "0" || cell(s.cells, len(r.links)) == "0.0" {
		r.diagonal++
	}
	r.a = r.a[:0]
	read := r.namedCells
	if r.header == nil {
		read = r.unnamedCells
	}
	if err := read(s); err != nil {
		return err
	}
	u, v, err := r.connectNames(from, to, r.a, s.line)
	for i, c := range r.columns {
		if text := cell(s.cells, i); c.end >= 0 && text != "" {
			r.describeEnd([2]int32{u, v}[c.end], c.meaning, text, s.line)
		}
	}
	return err
}

func (r *listReader) describeEnd(name int32, m *meaning, text string, line int) {
	a := r.about[name]
	if old := a.get(m.field); old.text != "" && old.meaning == m && old.text != text {
		r.note(line, "kept the first value where %s", quoted(r.names[name].text)+" has the "+m.word+" "+quoted(old.text)+" and "+quoted(text))
		return
	}
	a.set(m, text, line)
	r.about[name] = a
}

func (r *listReader) namedCells(s *rowScanner) error {
	for i, text := range s.cells {
		switch {
		case text == "":
		case text[0] == '{' && i >= 2 && (i >= len(r.columns) || r.columns[i].field == noField):
			if err := r.dictionary(text, s.line); err != nil {
				return err
			}
		case i >= len(r.columns):
			return r.errorf(s.line, "%s has more cells than the header's %d; put a name or number that holds the delimiter in quotes", quoted(s.text), len(r.columns))
		case r.columns[i].end < 0 && r.columns[i].field != noField:
			r.a.set(r.columns[i].meaning, r.decimal(text, s.line), s.line)
		}
	}
	return nil
}

var threeDecimals = lazyRegexp(`^[1-9]\d{0,2}[.,]\d{3}(\D|$)`)

// decimal settles a number such as 1,250 in a file with semicolons, which
// spreadsheets write where the comma is the decimal mark.
func (r *listReader) decimal(text string, line int) string {
	if r.delimiter != ";" || strings.Count(text, ",")+strings.Count(text, ".") != 1 || !threeDecimals().MatchString(text) {
		return text
	}
	r.note(line, "read the mark in %s as a decimal point, not as thousands", quoted(text))
	return strings.Replace(text, ",", ".", 1)
}

// unnamedCells reads what follows the two ends where there is no header. It
// takes what says its own meaning, and refuses what may be more names.
func (r *listReader) unnamedCells(s *rowScanner) error {
	for i := 2; i < len(s.cells); i++ {
		text := s.cells[i]
		if next := cell(s.cells, i+1); r.delimiter == blanks && isNumber(text) && next != "" && !isQuantity(next) && isQuantity(text+next) {
			text, i = text+" "+next, i+1
		}
		key, given, isPair := strings.Cut(text, "=")
		switch {
		case text == "":
		case text[0] == '{':
			if err := r.dictionary(text, s.line); err != nil {
				return err
			}
		case isPair:
			r.a.set(r.ofLink.meaning(key), given, s.line)
		case isRate(text):
			r.a.set(r.ofLink.meaning("bandwidth"), r.decimal(text, s.line), s.line)
		case isDuration(text):
			r.a.set(r.ofLink.meaning("latency"), r.decimal(text, s.line), s.line)
		case r.mayBeName(s.cells, text):
			return r.errorf(s.line, `%s is not two names and the values of a link; put names with spaces in quotes, give each link its own line, or add a header such as "source,target,note"`, quoted(s.text))
		case !r.hasNote(unnamedColumn):
			r.note(s.line, unnamedColumn, quoted(text))
		}
	}
	if len(s.cells) == 2 && len(r.top.cells) > 2 && r.mayBeName(s.cells, r.top.cells[2]) && r.hasNote(unnamedColumn) {
		return r.errorf(s.line, "%s has 2 cells, but line %d has %d; the file is cut short, or is an adjacency list, and each link needs its own line",
			quoted(s.text), r.top.line, len(r.top.cells))
	}
	return nil
}

const unnamedColumn = `values after the two names, such as %s, are not read; to use them, add a header such as "source target bandwidth_gbps latency_ms"`

// mayBeName reports whether an extra cell could be a vertex or part of one's
// name, as in an adjacency list, a name with spaces, or prose.
func (r *listReader) mayBeName(cells []string, text string) bool {
	ragged := len(cells) != len(r.top.cells)
	numbered := isInteger(cells[0]) && isInteger(cells[1])
	switch {
	case !ragged && (numbered || r.delimiter != blanks && (r.convincing || !strings.Contains(text, " "))):
		return false
	case !isQuantity(text):
		return ragged && !numbered || !ragged && !r.convincing || strings.HasPrefix(cells[len(cells)-1], "{") || ragged && r.delimiter == blanks
	}
	return ragged && isInteger(text) && (isInteger(cells[0]) || isInteger(cells[1]))
}

// dictionary reads attributes as Python or JSON writes them: {'bw': 10, ...}.
func (r *listReader) dictionary(text string, line int) error {
	var quote byte
	key, start, depth := "", 1, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '{' || c == '[' || c == '(':
			depth++
		case depth == 1 && c == ':':
			key, start = strings.Trim(text[start:i], ` '"`), i+1
		case depth == 1 && (c == ',' || c == '}'):
			r.a.set(r.ofLink.meaning(key), plainValue(text[start:i]), line)
			if key, start = "", i+1; c == '}' {
				return nil
			}
		case c == '}' || c == ']' || c == ')':
			depth--
		}
	}
	return r.errorf(line, `the attributes %s are never closed; the file is cut short, or lacks a "}"`, quoted(text))
}

// plainValue strips the quotes, or NumPy's "np.float64(...)", off a value.
func plainValue(text string) string {
	text = strings.Trim(text, ` '"`)
	if _, inner, ok := strings.Cut(text, "("); ok && strings.HasPrefix(text, "np.") {
		return strings.TrimSuffix(inner, ")")
	}
	return text
}

// noteLoneTop points out a first row that touches no other, as a header or
// title in unknown words would.
func (r *listReader) noteLoneTop() {
	if r.header == nil && len(r.links) > 1 && !isInteger(r.top.cells[0]) &&
		!slices.ContainsFunc(r.links[1:], func(l link) bool { return l.from < 2 || l.to < 2 }) {
		r.notef(r.top.line, `read %s as a link, though it touches no other; if it is a header or title, start it with "#"`, quoted(r.topText))
	}
}
