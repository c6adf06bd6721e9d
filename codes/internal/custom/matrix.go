package custom

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/internal/doc"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/internal/limits"
)

// A matrixReader reads matrices that have the same columns.
type matrixReader struct {
	f *gf.Field
	// cols is 0 until the first row sets it; why tells the user what set it.
	cols int
	why  string
	// names, if any, name the columns, and column finds one by its name.
	names  []string
	column map[string]int
	// entries counts what has been allocated.
	entries float64
}

const symbolName = `\pL[\pL\pN_]*`

var (
	wholeName = regexp.MustCompile(`^` + symbolName + `$`)
	term      = regexp.MustCompile(`^([+-]?)\s*(?:([0-9]+)\s*\*?\s*)?(` + symbolName + `)\s*`)
	// Papers and word processors print these signs.
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "·", "*", "×", "*", "\u00a0", " ")
)

// words returns the entries of a list, or of a text that spaces or commas divide.
func words(n *doc.Node) []*doc.Node {
	if n.Kind != doc.Scalar {
		return n.Items
	}
	var items []*doc.Node
	for _, word := range strings.FieldsFunc(n.Text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		items = append(items, doc.Word(word, n.Place))
	}
	return items
}

// nameColumns reads the list of the file's symbols.
func (r *matrixReader) nameColumns(n *doc.Node) error {
	items := words(n)
	if n.Kind == doc.Map || len(items) == 0 {
		return n.Errorf("symbols is %s; it must be a list of names, such as [a, b, c]", n.Brief())
	}
	r.column = map[string]int{}
	for i, item := range items {
		if !wholeName.MatchString(item.Text) {
			return item.Errorf("the symbol %s is not a name; start with a letter, and use only letters, digits and _", item.Brief())
		}
		if _, twice := r.column[item.Text]; twice {
			return item.Errorf("the symbol %q is listed twice; rename one", item.Text)
		}
		r.names, r.column[item.Text] = append(r.names, item.Text), i
	}
	r.cols, r.why = len(items), "one for each name under symbols"
	return nil
}

// rowsOf divides a matrix into rows: the lines of a text, or the items of a
// list. A list of bare numbers is a single row.
func rowsOf(n *doc.Node) []*doc.Node {
	if n.Kind == doc.List {
		if len(n.Items) > 0 && !slices.ContainsFunc(n.Items, func(item *doc.Node) bool { return !isNumber(item) }) {
			return []*doc.Node{n}
		}
		return n.Items
	}
	var rows []*doc.Node
	lines := strings.Split(n.Text, "\n")
	for i, line := range lines {
		place := n.Place
		if len(lines) > 1 {
			place.Line += 1 + i // the text starts under its "|"
		}
		if line = strings.TrimSpace(line); line != "" {
			rows = append(rows, doc.Word(line, place))
		}
	}
	return rows
}

var number = regexp.MustCompile(`^[-+−]?(0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]*)?)$`)

func isNumber(n *doc.Node) bool { return n.Kind == doc.Scalar && number.MatchString(n.Text) }

// matrix reads the matrix called name.
func (r *matrixReader) matrix(name string, n *doc.Node) (*gf.Matrix, error) {
	rows := rowsOf(n)
	if len(rows) == 0 {
		return nil, n.Errorf("%s is %s; it must be a list of rows, such as [[1, 0], [0, 1]]", name, n.Brief())
	}
	if r.cols == 0 {
		r.cols, r.why = max(1, len(words(rows[0]))), fmt.Sprintf("as in the first row, on line %d", rows[0].Place.Line)
	}
	r.entries += float64(float64(len(rows)) * float64(r.cols))
	if err := limits.Entries.Check(r.entries); err != nil {
		return nil, n.Errorf("%w", err)
	}
	m := r.f.NewMatrix(len(rows), r.cols)
	for i, row := range rows {
		if err := r.row(m.Row(i), "a row of "+name, row); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (r *matrixReader) row(dst []gf.Elem, name string, n *doc.Node) error {
	switch {
	case n.Kind == doc.Map || n.Kind == doc.Null:
		return n.Errorf("%s is %s; it must be a list of numbers, such as [1, 0]", name, n.Brief())
	case r.names != nil && n.Kind == doc.Scalar && strings.ContainsFunc(n.Text, unicode.IsLetter):
		return r.sum(dst, name, n)
	case r.names != nil && n.Text == "0":
		return nil
	}
	items := words(n)
	for i, item := range items {
		x, err := r.element("an entry in "+name, item)
		if err != nil {
			return err
		}
		if i < len(dst) {
			dst[i] = x
		}
	}
	if len(items) != len(dst) {
		return n.Errorf("%s is %s, of length %d; it must have length %d, %s", name, n.Brief(), len(items), len(dst), r.why)
	}
	return nil
}

// element reads an element of the field. A minus sign gives its negative.
func (r *matrixReader) element(name string, n *doc.Node) (gf.Elem, error) {
	text, negative := strings.CutPrefix(plainSigns.Replace(n.Text), "-")
	digits, hex := strings.CutPrefix(strings.ToLower(strings.TrimPrefix(text, "+")), "0x")
	base := 16
	if !hex {
		base = 10
		if whole, fraction, _ := strings.Cut(digits, "."); fraction == "0" {
			digits = whole // as numerical programs export whole numbers
		}
	}
	x, err := strconv.ParseUint(digits, base, 16)
	if err != nil || int(x) >= r.f.Order() {
		hint := ""
		if !isNumber(n) && strings.ContainsFunc(n.Text, unicode.IsLetter) {
			hint = "; only a generator's row may be a sum of the names listed under symbols"
		}
		return 0, n.Errorf("%s is %s; in GF(%d) it must be a whole number from 0 to %d%s",
			name, n.Brief(), r.f.Order(), r.f.Order()-1, hint)
	}
	if negative {
		return r.f.Neg(gf.Elem(x)), nil
	}
	return gf.Elem(x), nil
}

// sum reads a row that is written like "2a + w - 3*c".
func (r *matrixReader) sum(dst []gf.Elem, name string, n *doc.Node) error {
	text := strings.TrimSpace(plainSigns.Replace(n.Text))
	for rest := text; rest != ""; {
		m := term.FindStringSubmatch(rest)
		if m == nil || m[1] == "" && rest != text {
			return n.Errorf("%s is %s, which cannot be read from %s on; write a sum such as 2a + b - 3*c",
				name, n.Brief(), doc.Word(rest, n.Place).Brief())
		}
		sign, coefficient, symbol := m[1], m[2], m[3]
		j, known := r.column[symbol]
		if !known {
			return n.Errorf("unknown symbol %q in %s; %s", symbol, name, input.Choices(symbol, r.names))
		}
		if coefficient == "" {
			coefficient = "1"
		}
		x, err := r.element("the coefficient of "+symbol+" in "+name, doc.Word(strings.TrimPrefix(sign, "+")+coefficient, n.Place))
		if err != nil {
			return err
		}
		dst[j], rest = r.f.Add(dst[j], x), rest[len(m[0]):]
	}
	return nil
}
