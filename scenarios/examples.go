package scenarios

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/regensim/regensim/internal/input"
)

//go:embed examples/*.yaml
var exampleFiles embed.FS

// Example is a shipped scenario. Load finds it by its Name.
type Example struct {
	Name string
	// Text is the scenario file.
	Text string
}

// Examples lists the shipped scenarios by name.
func Examples() []Example {
	files, _ := exampleFiles.ReadDir("examples") // embedded, so always there
	examples := make([]Example, len(files))
	for i, f := range files {
		text, _ := exampleFiles.ReadFile("examples/" + f.Name())
		examples[i] = Example{strings.TrimSuffix(f.Name(), ".yaml"), string(text)}
	}
	slices.SortFunc(examples, func(a, b Example) int { return strings.Compare(a.Name, b.Name) })
	return examples
}

// FindExample returns the shipped scenario of that name.
func FindExample(name string) (Example, error) {
	var names []string
	for _, e := range Examples() {
		if e.Name == strings.TrimSuffix(input.Fold(name), ".yaml") {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("no shipped scenario is called %q; %s", name, input.Choices(name, names))
}

// Sourced loads the shipped scenarios that name a source for their expected
// values: the examples of the papers and the figures of deployed systems.
func Sourced() ([]*Scenario, error) {
	var sourced []*Scenario
	for _, e := range Examples() {
		s, err := Parse(e.Name, []byte(e.Text))
		if err != nil {
			return nil, err
		}
		if s.source().Root().Get("source") != nil {
			sourced = append(sourced, s)
		}
	}
	return sourced, nil
}
