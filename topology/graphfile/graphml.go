package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

// graphMLReader reads GraphML (Brandes, Eiglsperger and Lerner, "GraphML
// Primer"), with the elements in which yEd keeps labels and geometry.
type graphMLReader struct {
	*draft
	xml   *xml.Decoder
	depth int
	// keys gives the attribute name for the id of each <key>.
	keys                       map[string]string
	nodeDefaults, edgeDefaults attributes
}

// element is a start tag. Whoever receives one must read it to its end.
type element struct {
	xml.StartElement
	line int
}

func (e element) is(name string) bool { return strings.EqualFold(e.Name.Local, name) }

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func readGraphML(d *draft, text string) error {
	r := &graphMLReader{draft: d, xml: xml.NewDecoder(strings.NewReader(text)), keys: map[string]string{}}
	r.xml.Entity = xml.HTMLEntity
	r.xml.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	graphs := 0
	top := func(e element) error {
		switch {
		case e.is("key"):
			return r.key(e)
		case e.is("graph"):
			if graphs++; graphs == 1 {
				return r.graph(e, "")
			}
			d.note(e.line, laterGraph, "")
		}
		return r.skip(e)
	}
	_, err := r.children(func(root element) error {
		if !root.is("graphml") {
			return d.errorf(root.line, "this is <%s>, not <graphml>; export the graph as %s", root.Name.Local, formatNames)
		}
		_, err := r.children(top)
		return err
	})
	if err == nil && graphs == 0 {
		return d.errorf(1, "no <graph> inside <graphml> here, so this is not GraphML")
	}
	return err
}

// children calls visit for each child of the current element, and returns the
// text that stands between them.
func (r *graphMLReader) children(visit func(element) error) (string, error) {
	r.depth++
	defer func() { r.depth-- }()
	var text []byte
	for {
		line, _ := r.xml.InputPos()
		token, err := r.xml.Token()
		if errors.Is(err, io.EOF) {
			return "", nil
		} else if err != nil {
			return "", r.syntaxError(line, err)
		}
		switch t := token.(type) {
		case xml.CharData:
			if len(text) > 0 || strings.TrimSpace(string(t)) != "" {
				text = append(text, t...)
			}
		case xml.EndElement:
			return string(text), nil
		case xml.StartElement:
			if err := r.checkDepth(line, r.depth); err != nil {
				return "", err
			}
			if err := visit(element{t, line}); err != nil {
				return "", err
			}
		}
	}
}

func (r *graphMLReader) syntaxError(line int, err error) error {
	cause := err.Error()
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		line, cause = syntax.Line, syntax.Msg
	}
	switch {
	case strings.Contains(cause, "unexpected EOF"):
		return r.errorf(line, "the file ends before </graphml>; it is cut short, or lacks a closing tag")
	case strings.Contains(cause, "entity"):
		cause += `; write "&" as "&amp;"`
	}
	return r.errorf(line, "not valid XML: %s", cause)
}

func (r *graphMLReader) skip(element) error {
	_, err := r.children(r.skip)
	return err
}

func (r *graphMLReader) key(key element) error {
	name, scope := cmp.Or(key.attr("attr.name"), key.attr("id")), cmp.Or(key.attr("for"), "all")
	r.keys[key.attr("id")] = name
	if key.attr("yfiles.type") == "nodegraphics" {
		r.downwards = true
	}
	_, err := r.children(func(e element) error {
		text, err := r.children(r.skip)
		if e.is("default") && (scope == "node" || scope == "all") {
			r.nodeDefaults.set(r.ofVertex.meaning(name), text, e.line)
		}
		if e.is("default") && (scope == "edge" || scope == "all") {
			r.edgeDefaults.set(r.ofLink.meaning(name), text, e.line)
		}
		return err
	})
	return err
}

func (r *graphMLReader) dataName(data element) string {
	return cmp.Or(r.keys[data.attr("key")], data.attr("key"))
}

// graph reads a <graph>; group is the id of the node that holds it, if any.
func (r *graphMLReader) graph(graph element, group string) error {
	directed := strconv.FormatBool(strings.EqualFold(graph.attr("edgedefault"), "directed"))
	_, err := r.children(func(e element) error {
		switch {
		case e.is("node"):
			return r.node(e, group)
		case e.is("edge"):
			return r.edge(e, directed)
		case e.is("hyperedge"):
			return r.errorf(e.line, "a <hyperedge> joins many nodes at once; write it as a switch with an <edge> to each")
		}
		text, err := r.children(r.skip)
		if e.is("data") {
			r.describe(r.dataName(e), text, e.line)
		}
		return err
	})
	return err
}

func (r *graphMLReader) node(node element, group string) error {
	words, a := &r.ofVertex, slices.Clone(r.nodeDefaults)
	for _, attr := range node.Attr {
		a.set(words.meaning(attr.Name.Local), attr.Value, node.line)
	}
	if group != "" {
		a.set(words.meaning("gid"), group, node.line)
	}
	// It is declared first, so as to come before the nodes inside it.
	at := len(r.vertices)
	if err := r.declare(a, node.line); err != nil {
		return err
	}
	_, err := r.children(func(e element) error {
		if !e.is("graph") {
			return r.data(e, words, &a)
		}
		before := len(r.vertices)
		err := r.graph(e, node.attr("id"))
		if len(r.vertices) > before {
			a.set(words.meaning("isGroup"), "1", e.line)
		}
		return err
	})
	r.vertices[at].about = a
	return err
}

func (r *graphMLReader) edge(edge element, directed string) error {
	words, a := &r.ofLink, slices.Clone(r.edgeDefaults)
	a.set(words.meaning("directed"), directed, edge.line)
	for _, attr := range edge.Attr {
		a.set(words.meaning(attr.Name.Local), attr.Value, edge.line)
	}
	if _, err := r.children(func(e element) error { return r.data(e, words, &a) }); err != nil {
		return err
	}
	// The ends come from the tag alone: a <data> called "source" is a citation.
	source, target := edge.attr("source"), edge.attr("target")
	if source == "" || target == "" {
		return r.connect(nil, edge.line)
	}
	_, _, err := r.connectNames(source, target, a, edge.line)
	return err
}

func (r *graphMLReader) data(data element, words *vocabulary, a *attributes) error {
	if !data.is("data") {
		return r.skip(data)
	}
	text, err := r.children(func(e element) error { return r.drawing(e, words, a) })
	if text != "" {
		a.set(words.meaning(r.dataName(data)), text, data.line)
	}
	return err
}

// drawing takes the first label and the centre from yEd's elements, where the
// file's own attributes have not given them.
func (r *graphMLReader) drawing(e element, words *vocabulary, a *attributes) error {
	offer := func(name, text string) {
		if m := words.meaning(name); a.get(m.field).text == "" && text != "" {
			a.set(m, text, e.line)
		}
	}
	if e.is("Geometry") || e.is("RectD") {
		for _, axis := range [][2]string{{"x", "width"}, {"y", "height"}} {
			number := func(name string) (float64, error) {
				return strconv.ParseFloat(cmp.Or(e.attr(name), e.attr(strings.ToUpper(name[:1])+name[1:])), 64)
			}
			if corner, err := number(axis[0]); err == nil {
				size, _ := number(axis[1]) // 0 if not given
				offer(axis[0], formatNumber(corner+float64(size/2)))
				r.downwards = true
			}
		}
	}
	text, err := r.children(func(inner element) error { return r.drawing(inner, words, a) })
	if e.is("NodeLabel") || e.is("EdgeLabel") || e.is("Label") || e.is("Label.Text") {
		if text = cmp.Or(text, e.attr("Text")); strings.HasPrefix(text, "<html>") {
			text = unescape(stripTags(text))
		}
		offer("label", text)
	}
	return err
}
