package codes

import (
	"slices"
	"strconv"
	"strings"
)

// Spec names a code: a family and its parameters. Zero means not given.
type Spec struct {
	Family  string `key:"family" not:"reed-solomon: write rs, or rs-trace for repair by traces" help:"the code family; sim codes lists them"`
	Field   int    `key:"field" order:"GF" for:"q: the order of the field is called field, as in field=2; the q of clay is d-k+1, so give d" help:"the order of the field: a power of 2 up to 65536, or a prime below that"`
	N       int    `key:"n" help:"shares; by default the number of hosts"`
	K       int    `key:"k" help:"shares that give the file"`
	D       int    `key:"d" for:"t: atrahasis has t = ceil(d/(d-k+1)), so give d = t(k-1)/(t-1), as in atrahasis:n=9,k=5,d=6 for t = 3" help:"helpers in a repair; by default what the family implies"`
	S       int    `key:"s" help:"moulin: the degree"`
	M       int    `key:"m" help:"determinant: the mode; wtb: the exponent in l = r^m"`
	Mu      int    `key:"mu" help:"cascade: the mode"`
	R       int    `key:"r" help:"wtb: parities; tamo-barg: the locality; layered: shares in a layer; fractional-repetition: copies"`
	B       int    `key:"b" help:"nmbr, nmsr: the block size"`
	Local   int    `key:"local" help:"lrc: local parities"`
	Global  int    `key:"global" help:"lrc: global parities"`
	Form    string `key:"form" of:"symmetric exterior" help:"atrahasis: the power of the vector space"`
	Variant string `key:"variant" of:"long update access" help:"wtb: what the construction is good at"`
	File    string `key:"file" help:"custom: the file of the code's matrices"`
	// Hosts is the default n where the family implies no other, or 0 if unknown.
	Hosts int

	// defaultField is the field that Describe chose, if none was given.
	defaultField int
}

// setting is one parameter of a Spec, which is a number or a text.
type setting struct {
	key    string
	number *int
	text   *string
}

// settings lists the parameters in the order in which they are printed.
func (s *Spec) settings() []setting {
	return []setting{
		{"n", &s.N, nil}, {"k", &s.K, nil}, {"d", &s.D, nil}, {"s", &s.S, nil},
		{"r", &s.R, nil}, {"m", &s.M, nil}, {"mu", &s.Mu, nil}, {"b", &s.B, nil},
		{"local", &s.Local, nil}, {"global", &s.Global, nil},
		{"form", nil, &s.Form}, {"variant", nil, &s.Variant}, {"file", nil, &s.File},
		{"field", &s.Field, nil},
	}
}

// value returns the setting as it is written, or "" if it is not given.
func (p setting) value() string {
	switch {
	case p.text != nil:
		return *p.text
	case *p.number == 0:
		return ""
	}
	return strconv.Itoa(*p.number)
}

// String returns the spec on one line, as in "moulin:n=7,k=5,d=6,s=4". It reads
// back as the same code.
func (s Spec) String() string {
	family, err := lookup(s.Family)
	if s.Field == s.defaultField {
		s.Field = 0
	}
	var parts []string
	for _, p := range s.settings() {
		if v := p.value(); v != "" && (err != nil || family.takes(p.key)) {
			parts = append(parts, p.key+"="+v)
		}
	}
	if len(parts) == 0 {
		return s.Family
	}
	return s.Family + ":" + strings.Join(parts, ",")
}

func (f Family) takes(key string) bool {
	return key == "field" || slices.Contains(f.Takes, key)
}
