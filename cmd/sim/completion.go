package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/scenarios"
	"github.com/regensim/regensim/topology/generate"
)

// Each script asks `sim completion --after WORDS...` what may follow those words,
// and leaves file names to the shell.
var completionScripts = map[string]string{
	"bash": `_sim() {
  COMPREPLY=($(compgen -W "$(sim completion --after "${COMP_WORDS[@]:1:COMP_CWORD-1}")" -- "${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -o plusdirs -F _sim sim
`,
	"zsh": `#compdef sim
_sim() {
  compadd -- ${(f)"$(sim completion --after ${words[2,CURRENT-1]})"}
  _files
}
compdef _sim sim
`,
	"fish": `complete -c sim -a '(sim completion --after (commandline -opc)[2..])'
`,
}

func completionCommand() *cli.Command {
	shells := slices.Sorted(maps.Keys(completionScripts))
	return &cli.Command{
		Name:            "completion",
		Usage:           "print a script that completes commands, flags and names in your shell",
		UsageText:       "sim completion " + strings.Join(shells, "|"),
		Description:     "Example:\n  source <(sim completion bash)",
		SkipFlagParsing: true,
		Action: func(c *cli.Context) error {
			switch c.Args().First() {
			case "--after":
				_, err := fmt.Println(strings.Join(completions(c.App, c.Args().Tail()), "\n"))
				return err
			case "--help", "-h":
				return cli.ShowCommandHelp(c.Lineage()[1], "completion")
			}
			if err := checkArgs(c, 1, 1); err != nil {
				return err
			}
			shell, ok := input.Match(c.Args().First(), shells)
			if !ok {
				return fmt.Errorf("unknown shell %q; %s", c.Args().First(), input.Choices(c.Args().First(), shells))
			}
			_, err := fmt.Print(completionScripts[shell])
			return err
		},
	}
}

// completions lists what may follow the words.
func completions(app *cli.App, words []string) []string {
	if len(words) == 0 || words[0] == "help" {
		return commandNames(app)
	}
	command := app.Command(words[0])
	if command == nil {
		return nil
	}
	if last := words[len(words)-1]; len(words) > 1 && takesValue(command, last) {
		return valuesOf(strings.TrimLeft(last, "-"))
	}
	return append(valuesOf(command.Name), flagNames(command.Flags)...)
}

// valuesOf lists the names that a flag or a command takes.
func valuesOf(name string) (values []string) {
	switch name {
	case "format":
		return formats
	case "completion":
		return slices.Sorted(maps.Keys(completionScripts))
	case "run", "sweep", "examples":
		for _, e := range scenarios.Examples() {
			values = append(values, e.Name)
		}
	case "code", "codes", "verify":
		for _, f := range codes.Families() {
			values = append(values, f.Name)
		}
	case "topology":
		for _, k := range generate.Kinds() {
			values = append(values, k.Name)
		}
	}
	return values
}
