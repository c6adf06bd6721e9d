// Package customcodes holds the files of the custom codes that are shipped with
// the program.
package customcodes

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var files embed.FS

const extension = ".yaml"

// Names lists the shipped codes in alphabetical order.
func Names() []string {
	entries, _ := files.ReadDir(".") // embedded files can always be read
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), extension)
	}
	return names
}

// Text returns the file of the shipped code with that name. Its first line is a
// comment that says what it is.
func Text(name string) (text string, ok bool) {
	raw, err := files.ReadFile(name + extension)
	return string(raw), err == nil
}
