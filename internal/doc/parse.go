package doc

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/limits"
)

// Parse reads one YAML or JSON document. An empty one gives a Null node.
func Parse(text input.Text) (*Node, error) {
	return parse(text.Content, func(line int) input.Place { return input.Place{File: text.Name, Line: line} })
}

// ParseValue reads a value given on the command line; all of it stands at place.
func ParseValue(text string, place input.Place) (*Node, error) {
	return parse(text, func(int) input.Place { return place })
}

type reader struct {
	place   func(line int) input.Place
	anchors map[string]*Node
	// sizes counts the values under each anchor, made all values so far, and
	// copied those that aliases stand for.
	sizes        map[string]int
	made, copied int
	maxDepth     int
}

func parse(text string, place func(int) input.Place) (root *Node, err error) {
	if err := limits.YAMLBytes.Check(float64(len(text))); err != nil {
		return nil, place(0).Errorf("%w", err)
	}
	// The YAML library indexes past its input on some malformed documents.
	defer func() {
		if recover() != nil {
			root, err = nil, place(0).Errorf("not valid YAML or JSON; check its quotes, brackets and tags")
		}
	}()
	r := reader{place: place, anchors: map[string]*Node{}, sizes: map[string]int{}, maxDepth: limits.Nesting.Max()}
	text = plainSpaces(text)
	// Tokens take some hundred bytes each, so look at the start of a large text first.
	if start := 1 << 16; len(text) > 4*start {
		if err := r.checkDepth(lexer.Tokenize(text[:start])); err != nil {
			return nil, err
		}
	}
	tokens := lexer.Tokenize(text)
	if err := cmp.Or(r.checkDepth(tokens), r.checkKeys(tokens)); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, r.syntaxError(text, err)
	}
	root = &Node{Place: place(1)}
	for _, document := range file.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root.Kind != Null {
			return nil, r.at(document.Body).Errorf(`a second document starts here; keep one to a file, or remove the "---"`)
		}
		if root, err = r.convert(document.Body, 0); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// plainSpaces mends text that was pasted from a web page: a no-break space that
// indents or stands by punctuation becomes a space. One inside a name stays.
func plainSpaces(text string) string {
	const noBreak = "\u00a0"
	if !strings.Contains(text, noBreak) {
		return text
	}
	layout := regexp.MustCompile(`(?m)(^|[-:,\[{])[ \x{a0}]+|[ \x{a0}]+($|[#\]}])`)
	return layout.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, noBreak, " ") })
}

const (
	// longestKey is the YAML specification's limit for a key on one line.
	longestKey = 1024
	// mostKeys bounds a map without braces; the parser's time is its square.
	mostKeys = 2000
)

// checkKeys refuses keys that are too long or too many for the parser.
func (r *reader) checkKeys(tokens token.Tokens) error {
	type block struct{ column, keys int }
	var open []block
	for _, t := range tokens {
		first := t.Prev == nil || t.Prev.Position.Line != t.Position.Line
		for first && t.Type != token.CommentType && len(open) > 0 && open[len(open)-1].column > t.Position.Column {
			open = open[:len(open)-1]
		}
		if t.Next == nil || t.Next.Type != token.MappingValueType {
			continue
		}
		if len(t.Value) > longestKey {
			return r.place(t.Position.Line).Errorf("a key is longer than %d bytes; put text that holds a colon in quotes", longestKey)
		}
		if !first {
			continue
		}
		if len(open) == 0 || open[len(open)-1].column < t.Position.Column {
			open = append(open, block{column: t.Position.Column})
		}
		if open[len(open)-1].keys++; open[len(open)-1].keys > mostKeys {
			return r.place(t.Position.Line).Errorf("one section has more than %d keys, so this is no scenario or code; write long data as a list", mostKeys)
		}
	}
	return nil
}

// checkDepth refuses deep nesting before the parser, which needs quadratic
// memory for it, sees the tokens.
func (r *reader) checkDepth(tokens token.Tokens) error {
	brackets := 0
	var columns []int // of the open block entries
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.SequenceEntryType, token.MappingKeyType:
			for len(columns) > 0 && columns[len(columns)-1] >= t.Position.Column {
				columns = columns[:len(columns)-1]
			}
			columns = append(columns, t.Position.Column)
		}
		if depth := brackets + len(columns); depth > r.maxDepth {
			return r.place(t.Position.Line).Errorf("%w", limits.Nesting.Check(float64(depth)))
		}
	}
	return nil
}

func (r *reader) syntaxError(text string, err error) error {
	var located yaml.Error
	if !errors.As(err, &located) || located.GetToken() == nil {
		return r.place(0).Errorf("not valid YAML or JSON: %v", err)
	}
	line := located.GetToken().Position.Line
	fix := "check the indentation, quotes and brackets"
	if lines := strings.Split(text, "\n"); line >= 1 && line <= len(lines) {
		if strings.HasPrefix(strings.TrimLeft(lines[line-1], " "), "\t") {
			fix = "indent with spaces, as YAML forbids tabs"
		}
		fix += " in " + Word(strings.TrimSpace(lines[line-1]), input.Place{}).Brief()
	}
	return r.place(line).Errorf("not valid YAML or JSON: %s; %s", located.GetMessage(), fix)
}

func (r *reader) at(n ast.Node) input.Place { return r.place(n.GetToken().Position.Line) }

func (r *reader) convert(n ast.Node, depth int) (*Node, error) {
	if depth > r.maxDepth {
		return nil, r.at(n).Errorf("%w", limits.Nesting.Check(float64(depth)))
	}
	r.made++
	switch n := n.(type) {
	case *ast.NullNode:
		return &Node{Place: r.at(n)}, nil
	case *ast.TagNode:
		return r.convert(n.Value, depth+1)
	case *ast.MappingKeyNode:
		return r.convert(n.Value, depth+1)
	case *ast.AnchorNode:
		name, before := n.Name.GetToken().Value, r.made
		value, err := r.convert(n.Value, depth+1)
		r.anchors[name], r.sizes[name] = value, r.made-before
		return value, err
	case *ast.AliasNode:
		return r.alias(n)
	case *ast.LiteralNode:
		return Word(strings.TrimSpace(n.Value.Value), r.at(n)), nil
	case *ast.MappingValueNode:
		return r.mapping(n, []*ast.MappingValueNode{n}, depth)
	case *ast.MappingNode:
		return r.mapping(n, n.Values, depth)
	case *ast.SequenceNode:
		list := &Node{Kind: List, Place: r.at(n)}
		for _, value := range n.Values {
			item, err := r.convert(value, depth+1)
			if err != nil {
				return nil, err
			}
			list.Items = append(list.Items, item)
		}
		return list, nil
	}
	return Word(n.GetToken().Value, r.at(n)), nil
}

func (r *reader) alias(n *ast.AliasNode) (*Node, error) {
	name := n.Value.GetToken().Value
	value := r.anchors[name]
	if value == nil {
		return nil, r.at(n).Errorf("the alias *%s has no anchor; define &%s above it, or quote the text", name, name)
	}
	r.made += r.sizes[name]
	r.copied += r.sizes[name]
	if err := limits.AliasValues.Check(float64(r.copied)); err != nil {
		return nil, r.at(n).Errorf("%w", err)
	}
	return value, nil
}

func (r *reader) mapping(n ast.Node, pairs []*ast.MappingValueNode, depth int) (*Node, error) {
	out := &Node{Kind: Map, Place: r.at(n)}
	seen := map[string]bool{}
	add := func(key string, value *Node) bool {
		if seen[input.Fold(key)] {
			return false
		}
		seen[input.Fold(key)] = true
		out.Keys, out.Items = append(out.Keys, key), append(out.Items, value)
		return true
	}
	var merged []*Node
	for _, pair := range pairs {
		key, err := r.convert(pair.Key, depth+1)
		if err != nil {
			return nil, err
		}
		value, err := r.convert(pair.Value, depth+1)
		if err != nil {
			return nil, err
		}
		switch {
		case pair.Key.IsMergeKey() && value.Kind == List:
			merged = append(merged, value.Items...)
		case pair.Key.IsMergeKey():
			merged = append(merged, value)
		case key.Kind != Scalar:
			return nil, key.Errorf("the key %s is not a word; write a name before the colon", key.Brief())
		default:
			// A fault in a value is reported on the line of its key.
			placed := *value
			placed.Place = key.Place
			if !add(strings.TrimSpace(key.Text), &placed) {
				return nil, key.Errorf("the key %q is given twice; keep one", key.Text)
			}
		}
	}
	for _, m := range merged {
		if m.Kind != Map {
			return nil, m.Errorf(`"<<" is given %s; it merges only keys with values`, m.Brief())
		}
		for i, key := range m.Keys {
			add(key, m.Items[i])
		}
	}
	return out, nil
}
