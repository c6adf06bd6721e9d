package graphfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/regensim/regensim/internal/units"
)

// field is something that an attribute can say about a vertex or a link.
type field int

const (
	noField field = iota
	idField
	labelField
	xField
	yField
	posField
	rackField
	roleField
	isGroupField
	groupField

	sourceField
	targetField
	directedField
	speedField
	latencyField
	speedUnitField
	latencyUnitField
	defaultLinksField
)

// namesVertex reports whether a field holds an id, which is taken as it is.
func (f field) namesVertex() bool { return f == idField || f == sourceField || f == targetField }

// meaning is what one attribute name stands for.
type meaning struct {
	field field
	// word is the name in lower case without separators, or as a file wrote it.
	word string
	// unit is that of values that have none.
	unit string
	// loose marks a name that files also use for other things, so that a value
	// which does not fit is no fault.
	loose bool
	// rank decides between two attributes for one field: the lower wins.
	rank int
}

// The attribute names of every format, the preferred ones first.
// docs/topology-files.md lists them, and a test keeps that page true.
var (
	vertexNames = []meaning{
		{field: idField, word: "id"}, {field: idField, word: "key"},
		{field: labelField, word: "label"}, {field: labelField, word: "name"}, {field: labelField, word: "hostname"},
		{field: xField, word: "longitude"}, {field: xField, word: "lon"}, {field: xField, word: "lng"},
		{field: xField, word: "long"}, {field: xField, word: "x"},
		{field: yField, word: "latitude"}, {field: yField, word: "lat"}, {field: yField, word: "y"},
		{field: posField, word: "pos"}, {field: posField, word: "position"}, {field: posField, word: "coordinates"},
		{field: rackField, word: "rack"}, {field: rackField, word: "rackname"}, {field: rackField, word: "rackid"},
		{field: roleField, word: "role"}, {field: roleField, word: "devicerole"},
		{field: roleField, word: "function", loose: true}, {field: roleField, word: "type", loose: true},
		{field: roleField, word: "kind", loose: true},
		{field: isGroupField, word: "isgroup"}, {field: groupField, word: "gid"},
	}
	linkNames = []meaning{
		{field: sourceField, word: "source"}, {field: sourceField, word: "from"}, {field: sourceField, word: "src"},
		{field: targetField, word: "target"}, {field: targetField, word: "to"}, {field: targetField, word: "dst"},
		{field: directedField, word: "directed"},
		{field: speedField, word: "speedraw", unit: "bps"},
		{field: speedField, word: "bandwidth"}, {field: speedField, word: "speed"}, {field: speedField, word: "capacity"},
		{field: speedField, word: "bw"}, {field: speedField, word: "datarate"},
		{field: speedField, word: "gbps", unit: "Gbps"}, {field: speedField, word: "mbps", unit: "Mbps"},
		{field: speedField, word: "rate", loose: true}, {field: speedField, word: "label", loose: true},
		{field: latencyField, word: "latency"}, {field: latencyField, word: "delay"},
		{field: speedUnitField, word: "speedunits"}, {field: speedUnitField, word: "speedunit"},
		{field: speedUnitField, word: "bandwidthunit"}, {field: speedUnitField, word: "capacityunit"},
		{field: latencyUnitField, word: "latencyunit"}, {field: latencyUnitField, word: "delayunit"},
		{field: defaultLinksField, word: "defaultlinks"},
	}
)

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// squeeze returns a name in lower case with only its letters and digits.
func squeeze(name string) string {
	return strings.Map(func(r rune) rune {
		if isWordRune(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// cutWord takes a squeezed word off the front of a name.
func cutWord(name, word string) (rest string, ok bool) {
	for i, r := range name {
		switch {
		case word == "":
			return name[i:], true
		case !isWordRune(r):
		case unicode.ToLower(r) == rune(word[0]):
			word = word[1:]
		default:
			return "", false
		}
	}
	return "", word == ""
}

func lookUp(table []meaning, name, word string) meaning {
	i := slices.IndexFunc(table, func(m meaning) bool { return m.word == word })
	if i < 0 {
		return meaning{}
	}
	m := table[i]
	m.word, m.rank = name, i
	return m
}

func vertexMeaning(name string) meaning { return lookUp(vertexNames, name, squeeze(name)) }

var perSecond = strings.NewReplacer("_per_second", "/s", "_per_sec", "/s", "_per_s", "/s", "_s", "/s")

// linkMeaning reads a name such as "LinkSpeedRaw", "delay_ms" or "Speed (Gbit/s)".
func linkMeaning(name string) meaning {
	short := name
	for _, prefix := range []string{"link", "edge"} {
		if rest, ok := cutWord(name, prefix); ok {
			short = rest
		}
	}
	if m := lookUp(linkNames, name, squeeze(short)); m.field != noField {
		return m
	}
	for i, m := range linkNames {
		rest, ok := cutWord(short, m.word)
		if !ok || m.unit != "" || m.word == "label" {
			continue
		}
		rest = strings.TrimFunc(rest, func(r rune) bool { return !isWordRune(r) })
		unit := perSecond.Replace(strings.TrimPrefix(strings.TrimPrefix(rest, "in "), "in_"))
		if unit != "" && !unicode.IsDigit(rune(unit[0])) &&
			(m.field == speedField && isRate("1"+unit) || m.field == latencyField && isDuration("1"+unit)) {
			return meaning{field: m.field, word: name, unit: unit, rank: i}
		}
	}
	return meaning{}
}

// bare reports whether a quantity is written without a unit.
func bare(text string) bool {
	return text != "" && strings.IndexByte("0123456789.", text[len(text)-1]) >= 0
}

// isRate reports whether text is a speed with a unit.
func isRate(text string) bool {
	if bare(text) {
		return false
	}
	_, err := units.Rate(text)
	return err == nil
}

// isDuration reports whether text is a time with a unit.
func isDuration(text string) bool {
	if bare(text) {
		return false
	}
	_, err := units.Duration(text)
	return err == nil
}

// value is an attribute as a file gave it.
type value struct {
	*meaning
	text string
	line int
}

// attributes holds the best value for each field of one vertex or link.
type attributes []value

// get returns the value of a field; its text is empty if there is none.
func (a attributes) get(f field) value {
	for _, v := range a {
		if v.field == f {
			return v
		}
	}
	return value{}
}

// set records a value, unless one under a preferred name is there already.
// Under the same name the later value wins, so defaults go first.
func (a *attributes) set(m *meaning, text string, line int) {
	if m.field == noField {
		return
	}
	if !m.field.namesVertex() {
		if text = strings.TrimSpace(text); m.field != labelField && m.field != rackField && unknown(text) {
			text = ""
		}
	}
	v := value{m, text, line}
	for i, old := range *a {
		if old.field == m.field {
			if m.rank == old.rank || old.text == "" || m.rank < old.rank && text != "" {
				(*a)[i] = v
			}
			return
		}
	}
	*a = append(*a, v)
}

// unknown reports whether text is one of the ways to write "no value".
func unknown(text string) bool {
	if bare(text) {
		return false
	}
	switch strings.ToLower(text) {
	case "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null", "unknown", "inf", "+inf", "infinity":
		return true
	}
	return false
}

func isTrue(text string) bool { return text == "1" || strings.EqualFold(text, "true") }

// vocabulary remembers the meanings of the names that one file uses.
type vocabulary struct {
	find  func(name string) meaning
	known map[string]*meaning
}

func (v *vocabulary) meaning(name string) *meaning {
	m := v.known[name]
	if m == nil {
		found := v.find(name)
		m = &found
		v.known[name] = m
	}
	return m
}

// holdsAttributes reports whether the list or object called name, inside a
// vertex or link, holds more of that one's own attributes.
func holdsAttributes(name string) bool {
	switch strings.ToLower(name) {
	case "graphics", "center", "data", "attributes", "properties", "metadata", "position", "pos", "coordinates":
		return true
	}
	return false
}
