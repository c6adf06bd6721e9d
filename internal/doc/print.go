package doc

import (
	"regexp"
	"strconv"
	"strings"
)

var plain = regexp.MustCompile(`^-?[\pL\pN./]([\pL\pN _./+()-]*[\pL\pN_./+)])?$`)

func quote(text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") && !strings.HasPrefix(text, "...") {
		return text
	}
	return strconv.Quote(text)
}

// Flow returns the value as YAML on one line.
func (n *Node) Flow() string {
	var b strings.Builder
	n.writeFlow(&b)
	return b.String()
}

func (n *Node) writeFlow(b *strings.Builder) {
	switch {
	case n == nil || n.Kind == Null:
		b.WriteString("null")
		return
	case n.Kind == Scalar:
		b.WriteString(quote(n.Text))
		return
	}
	brackets := "[]"
	if n.Kind == Map {
		brackets = "{}"
	}
	b.WriteByte(brackets[0])
	for i, item := range n.Items {
		if i > 0 {
			b.WriteString(", ")
		}
		if n.Kind == Map {
			b.WriteString(quote(n.Keys[i]) + ": ")
		}
		item.writeFlow(b)
	}
	b.WriteByte(brackets[1])
}

// YAML returns a map as a document with a line for each key.
func (n *Node) YAML() string {
	var b strings.Builder
	for i, key := range n.Keys {
		b.WriteString(quote(key) + ": ")
		n.Items[i].writeFlow(&b)
		b.WriteByte('\n')
	}
	return b.String()
}
