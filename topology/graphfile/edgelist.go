package graphfile

import (
	"slices"
	"strings"
	"sync"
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
	// decimalMark finds the one that the file's numbers use, or "".
	decimalMark func() string
}

// column is the meaning of a cell: for the link, or for the vertex at one end.
type column struct {
	*meaning
	end int // -1 for the link
}

func readEdgeList(d *draft, text string) error {
	r := &listReader{draft: d, layout: findLayout(text), about: map[int32]attributes{}}
	r.decimalMark = sync.OnceValue(func() string { return r.findDecimalMark(text) })
	d.directed = true
	if !r.convincing && looksLikeYAML(text) {
		return d.errorf(0, `this looks like YAML; a scenario goes to "sim run", and a topology file holds %s`, formatNames)
	}
	if err := r.readHeader(); err != nil {
		return err
	}
	headerText := ""
	for s := newRowScanner(text, r.delimiter); s.scan(); {
		switch {
		case s.unclosed:
			return d.unclosedQuote(s.line, s.text[strings.IndexByte(s.text, '"'):])
		case s.comment:
		case s.line < r.first:
			headerText = s.text
		case s.text == headerText && r.header != nil && !r.guessed:
			d.note(s.line, "skipped a repeat of the header", "")
		default:
			if err := r.row(s); err != nil {
				return err
			}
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
		case r.ends[0] == r.ends[1], len(r.header) > 3 && !r.convincing && !slices.ContainsFunc(r.header, isQuality):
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
	if from == "" || to == "" || r.header == nil && to[0] == '{' && (to == "{}" || to[len(to)-1] == ':') {
		return r.errorf(s.line, "%s does not name two vertices; each line of an edge list needs both ends of a link", quoted(s.text))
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

// noteLoneTop points out a first row that touches no other, as a header or
// title in unknown words would.
func (r *listReader) noteLoneTop() {
	if r.header == nil && len(r.links) > 1 && !isInteger(r.top.cells[0]) &&
		!slices.ContainsFunc(r.links[1:], func(l link) bool { return l.from < 2 || l.to < 2 }) {
		r.notef(r.top.line, `read %s as a link, though it touches no other; if it is a header or title, start it with "#"`, quoted(r.topText))
	}
}
