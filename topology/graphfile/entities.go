package graphfile

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

var entity = lazyRegexp(`&(#[0-9]+|#[xX][0-9a-fA-F]+|[a-zA-Z][a-zA-Z0-9]*);`)

// lazyRegexp compiles a pattern on first use, to keep the program's start quick.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// unescape decodes the character entities of GML and DOT. Unlike HTML it wants
// the semicolon, so that "R&D" and "a&copy" stay as they are.
func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return entity().ReplaceAllStringFunc(text, func(e string) string {
		digits, numeric := strings.CutPrefix(strings.ToLower(e[1:len(e)-1]), "#")
		if !numeric {
			if plain := html.UnescapeString(e); utf8.RuneCountInString(plain) == 1 {
				return plain
			}
			return e
		}
		base := 10
		if digits[0] == 'x' {
			digits, base = digits[1:], 16
		}
		if r, err := strconv.ParseInt(digits, base, 32); err == nil && utf8.ValidRune(rune(r)) {
			return string(rune(r))
		}
		return e
	})
}

var tag = lazyRegexp(`<[^<>]*>`)

// stripTags returns the words of a label that is written in HTML.
func stripTags(text string) string {
	return strings.Join(strings.Fields(tag().ReplaceAllStringFunc(text, func(t string) string {
		if name := strings.ToLower(strings.TrimLeft(t, "</")); strings.HasPrefix(name, "br") || strings.HasPrefix(name, "t") {
			return " " // a line break or a table's cell
		}
		return ""
	})), " ")
}
