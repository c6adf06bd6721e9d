package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/regensim/regensim/internal/table"
)

// say prints a message on standard error. Names from users' files may be in it,
// so it keeps them from steering the terminal.
func say(message string) {
	lines := strings.Split(message, "\n")
	for i := range lines {
		lines[i] = table.Printable(lines[i])
	}
	fmt.Fprintln(os.Stderr, "sim: "+strings.Join(lines, "\n"))
}

// warn prints warnings on standard error.
func warn(warnings []string) {
	for _, w := range warnings {
		say("warning: " + w)
	}
}

// conclude prints the checks that failed. It returns the first of errs, or else
// errFailed if there are any.
func conclude(failures []string, errs ...error) error {
	for _, failure := range failures {
		say(failure)
	}
	if len(failures) > 0 {
		errs = append(errs, errFailed)
	}
	return cmp.Or(errs...)
}
