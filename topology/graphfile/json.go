package graphfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// jsonReader reads node-link JSON as NetworkX, d3, Cytoscape, vis.js and
// graphology write it. The standard library checks the syntax; this walks the
// checked text, as a decoder would neither know lines nor keep large files small.
type jsonReader struct {
	*draft
	rest        string
	line, depth int
	// sawNodes and sawLinks say which lists there were.
	sawNodes, sawLinks bool
	// endsByName says that some end of a link was not written as a number.
	endsByName bool
	nodes      []attributes
	nodeLines  []int
}

// Python writes these words for floats that JSON has no way to write.
var stringOrNaN = lazyRegexp(`"(\\.|[^"\\])*"|-?Infinity|NaN`)

func readJSON(d *draft, text string) error {
	if strings.Contains(text, "NaN") || strings.Contains(text, "Infinity") {
		text = stringOrNaN().ReplaceAllStringFunc(text, func(s string) string {
			if s[0] == '"' {
				return s
			}
			return "null"
		})
	}
	if err := checkJSON(d, text); err != nil {
		return err
	}
	r := &jsonReader{draft: d, rest: text, line: 1}
	var err error
	if r.peek() == '[' {
		r.sawLinks, r.directed = true, true
		err = r.members(r.link)
	} else {
		err = r.members(r.section)
	}
	switch {
	case err != nil:
		return err
	case !r.sawLinks:
		return d.errorf(1, `this JSON has no list called "links" or "edges", so it is no node-link graph; a scenario goes to "sim run"`)
	case !r.sawNodes:
		d.declareListed(nil)
		return nil
	}
	return r.declareNodes()
}

func checkJSON(d *draft, text string) error {
	raw := []byte(text)
	if json.Valid(raw) {
		return nil
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal(raw, new(struct{})); !errors.As(err, &syntax) {
		return d.errorf(0, "not valid JSON: %v", err)
	}
	before := strings.TrimRight(text[:syntax.Offset], " \n")
	line := 1 + strings.Count(before, "\n")
	switch cause := syntax.Error(); {
	case strings.Contains(cause, "unexpected end"):
		return d.errorf(line, "the JSON ends too early; the file is cut short, or lacks a closing bracket or quote")
	case strings.Contains(cause, "max depth"):
		const libraryDepth = 10_000
		return cmp.Or(d.checkDepth(line, libraryDepth+1), d.errorf(line, "JSON may have at most %d levels of nesting", libraryDepth))
	}
	return d.errorf(line, "not valid JSON: %v", syntax)
}

// peek moves to the next value or closing bracket and returns its first byte.
func (r *jsonReader) peek() byte {
	for ; strings.IndexByte(" \t\r\n,:", r.rest[0]) >= 0; r.rest = r.rest[1:] {
		if r.rest[0] == '\n' {
			r.line++
		}
	}
	return r.rest[0]
}

func (r *jsonReader) atContainer() bool { return r.peek() == '{' || r.peek() == '[' }

// scalar reads a string, number or word. Null gives "".
func (r *jsonReader) scalar() (text string) {
	if r.peek() != '"' {
		end := strings.IndexAny(r.rest, " \t\r\n,]}")
		if end < 0 {
			end = len(r.rest)
		}
		if text, r.rest = r.rest[:end], r.rest[end:]; text == "null" {
			return ""
		}
		return strings.TrimSuffix(text, ".0")
	}
	end, escaped := 1, false
	for ; r.rest[end] != '"'; end++ {
		if r.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	whole := r.rest[:end+1]
	text, r.rest = r.rest[1:end], r.rest[end+1:]
	if escaped {
		var plain string
		_ = json.Unmarshal([]byte(whole), &plain) // checked with the whole file
		return plain
	}
	return text
}

// members reads the next value. For each member of an object or list it calls
// visit, with the key or "", and visit must read that member.
func (r *jsonReader) members(visit func(key string) error) error {
	if !r.atContainer() {
		r.scalar()
		return nil
	}
	r.depth++
	if err := r.checkDepth(r.line, r.depth); err != nil {
		return err
	}
	object := r.rest[0] == '{'
	for r.rest = r.rest[1:]; r.peek() != '}' && r.peek() != ']'; {
		key := ""
		if object {
			key = r.scalar()
		}
		if err := visit(key); err != nil {
			return err
		}
	}
	r.rest = r.rest[1:]
	r.depth--
	return nil
}

func (r *jsonReader) skip(string) error { return r.members(r.skip) }

// text reads any value as one name. A list reads as Python prints a tuple.
func (r *jsonReader) text() (string, error) {
	if !r.atContainer() {
		return r.scalar(), nil
	}
	var parts []string
	err := r.members(func(string) error {
		part, err := r.text()
		parts = append(parts, part)
		return err
	})
	if len(parts) == 0 {
		return "", err
	}
	return "(" + strings.Join(parts, ", ") + ")", err
}

// section reads one member of the object that stands for the graph.
func (r *jsonReader) section(key string) error {
	if !r.atContainer() {
		r.describe(key, r.scalar(), r.line)
		return nil
	}
	switch strings.ToLower(key) {
	case "nodes", "vertices":
		r.sawNodes = true
		return r.members(r.node)
	case "links", "edges":
		r.sawLinks = true
		return r.members(r.link)
	case "graph", "elements":
		if r.peek() == '{' {
			return r.members(r.section)
		}
	case "adjacency", "objects":
		return r.errorf(r.line, "a list called %q marks NetworkX's adjacency form or Graphviz's JSON; export node-link JSON or DOT", key)
	}
	return r.skip(key)
}

func (r *jsonReader) attributes(words *vocabulary, a *attributes) error {
	return r.members(func(key string) error {
		m, next := words.meaning(key), r.peek()
		isEnd := m.field == sourceField || m.field == targetField
		r.endsByName = r.endsByName || isEnd && (next < '0' || next > '9')
		switch {
		case next == '{' && isEnd: // d3 puts the node itself in place of its id
			var end attributes
			err := r.attributes(&r.ofVertex, &end)
			a.set(m, cmp.Or(end.get(idField).text, end.get(labelField).text), r.line)
			return err
		case next == '{' && holdsAttributes(key):
			return r.attributes(words, a)
		case m.field == noField:
			return r.skip(key)
		}
		text, err := r.text()
		a.set(m, text, r.line)
		return err
	})
}

// node reads an entry of the list of nodes, or of an object that maps ids to them.
func (r *jsonReader) node(id string) (err error) {
	var a attributes
	isObject, line := r.peek() == '{', r.line
	switch {
	case isObject:
		err = r.attributes(&r.ofVertex, &a)
	case id == "":
		id, err = r.text()
	default:
		err = r.skip(id)
	}
	if id != "" {
		a.set(r.ofVertex.meaning("id"), id, line)
	}
	r.nodes, r.nodeLines = append(r.nodes, a), append(r.nodeLines, line)
	return cmp.Or(err, r.checkVertices(line, len(r.nodes)))
}

// link reads an object, or a list of the two ends and perhaps an object.
func (r *jsonReader) link(string) (err error) {
	var a attributes
	isObject, line := r.peek() == '{', r.line
	if isObject {
		err = r.attributes(&r.ofLink, &a)
	} else {
		ends := []string{"source", "target"}
		err = r.members(func(string) error {
			switch {
			case len(ends) > 0:
				r.endsByName = r.endsByName || r.peek() == '"'
				text, err := r.text()
				a.set(r.ofLink.meaning(ends[0]), text, line)
				ends = ends[1:]
				return err
			case r.peek() == '{':
				return r.attributes(&r.ofLink, &a)
			}
			return r.errorf(line, `a link has more than two values; write it as {"source": ..., "target": ...}`)
		})
	}
	if err != nil {
		return err
	}
	return r.connect(a, line)
}

// declareNodes gives each node an id, and decides whether the ends of links are
// ids or, as in d3 and NetworkX 1, positions in the list of nodes.
func (r *jsonReader) declareNodes() error {
	ends := len(r.names)
	anyID := slices.ContainsFunc(r.nodes, func(a attributes) bool { return a.get(idField).text != "" })
	for i, a := range r.nodes {
		if !anyID && r.endsByName {
			a.set(r.ofVertex.meaning("id"), a.get(labelField).text, r.nodeLines[i])
		} else if !anyID {
			a.set(r.ofVertex.meaning("id"), strconv.Itoa(i), r.nodeLines[i])
		}
		if err := r.declare(a, r.nodeLines[i]); err != nil {
			return err
		}
	}
	if r.endsByName || !slices.ContainsFunc(r.names[:ends], func(n name) bool { return n.vertex == undeclared }) {
		return nil
	}
	positions := make([]int32, ends)
	for i, n := range r.names[:ends] {
		at, err := strconv.Atoi(n.text)
		if err != nil || at >= len(r.vertices) {
			return nil //nolint:nilerr // not positions, so the undeclared end gets the blame
		}
		positions[i] = int32(at)
	}
	for i, at := range positions {
		r.names[i].vertex = at
	}
	r.notef(0, "the ends of the links are not all ids of nodes, so they are read as positions in the list of nodes, from 0")
	return nil
}
