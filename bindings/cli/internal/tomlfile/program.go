package tomlfile

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
)

const (
	longestTimeout     = 1e9 // seconds
	largestOutputLimit = 4096
	commandExample     = `["./simulator", "--width", "{{width}}"]`
)

// shellWords mean something to a shell alone. Whoever writes one expects a shell.
var shellWords = []string{"<", ">", ">>", "2>", "2>&1", "|", "&&"}

func readProgram(root table, p *problem.Problem) {
	p.Workers = root.whole("workers", p.Workers, 1, problem.MostWorkers)
	p.Program.Timeout = time.Duration(math.Ceil(root.positive("timeout", 0, longestTimeout) * float64(time.Second)))
	p.Program.OutputLimit = int64(text.MiB * root.positive("output_limit", float64(p.Program.OutputLimit)/text.MiB, largestOutputLimit))
	keep, choices := cmp.Or(root.text("keep"), "failed"), []string{"failed", "all"}
	if !slices.Contains(choices, keep) {
		root.fail("keep", "%s", text.Unknown("value of keep", keep, choices))
	}
	p.KeepAll = keep == "all"

	readInputs(root, "templates", p)
	readInputs(root, "files", p)
	p.Program.Stdin = text.Path(root.text("stdin"))
	if root.has("stdin") && !isInput(p, p.Program.Stdin) {
		root.fail("stdin", "stdin names %q, which is not among the templates and files", p.Program.Stdin)
	}
	readCommands(root, p)
	checkAllAreSent(root, p)
}

// readInputs takes a list of paths, or a table that gives each original under its new name.
func readInputs(root table, key string, p *problem.Problem) {
	if _, renamed := root.values[key].(map[string]any); renamed {
		t := root.table(key, "")
		for _, name := range t.keys() {
			if _, dotted := t.values[name].(map[string]any); dotted {
				t.fail(name, `put a file's name in quotes, as in %s = { "deck.in" = "deck.template" }`, key)
			}
			root.note(addInput(p, text.Path(name), t.text(name), key == "templates", t.at(name)))
		}
		return
	}
	for _, entry := range root.list(key) {
		written, ok := entry.(string)
		if !ok {
			root.wrongType(key, "a list of paths in quotes")
		}
		root.checkEncoding(key, written)
		name := text.Path(written)
		if !filepath.IsLocal(name) {
			name = filepath.Base(name)
		}
		root.note(addInput(p, name, written, key == "templates", root.at(key)))
	}
}

func addInput(p *problem.Problem, name, written string, isTemplate bool, at text.Place) error {
	input := problem.Input{Name: filepath.Clean(name), From: text.Beside(p.Folder, written)}
	_, err := os.Stat(input.From)
	inside, _ := filepath.Rel(input.From, p.Folder)
	switch {
	case err != nil:
		return at.Errorf("cannot read %s: %w", text.Near(input.From), text.Cause(err))
	case filepath.IsLocal(inside):
		return at.Errorf("%q holds the problem itself; list the files in it", written)
	case !filepath.IsLocal(name):
		return at.Errorf("%q must lie within the evaluation's folder", name)
	case isInput(p, name):
		return at.Errorf("two files are named %q in the evaluation's folder", name)
	case slices.ContainsFunc(p.Outputs, func(o problem.Output) bool { return filepath.Clean(o.Source.File) == input.Name }) && !isTemplate:
		return at.Errorf("outputs are read from %q, so a copy of it would hide a failure; remove it from the files", name)
	}
	if isTemplate {
		source, err := text.ReadFile(input.From, text.InputLimit)
		if err != nil {
			return at.Errorf("cannot read %s: %w", text.Near(input.From), err)
		}
		if runtime.GOOS != "windows" { // where programs take a carriage return for a character
			source = text.WithLF(source)
		}
		parsed, err := template.Parse(source, placeholders(p), text.Place{File: text.Near(input.From), Line: 1})
		if err != nil {
			return err
		}
		input.Template = &parsed
	}
	p.Program.Inputs = append(p.Program.Inputs, input)
	return nil
}

func placeholders(p *problem.Problem) template.Variables {
	variables := template.Variables{Names: p.Names()}
	for _, v := range p.Variables {
		if v.IsChoice() {
			variables.Labelled = append(variables.Labelled, v.Name)
		}
	}
	return variables
}

// isInput reports whether each evaluation gets a file or folder of this name.
func isInput(p *problem.Problem, name string) bool {
	return slices.ContainsFunc(p.Program.Inputs, func(input problem.Input) bool { return input.Name == filepath.Clean(name) })
}

func readCommands(root table, p *problem.Problem) {
	lists := get[[]any](root, "command", "a list of arguments, since no shell splits it, such as "+commandExample)
	if len(lists) == 0 {
		root.fail("command", "there is no command; add one at the top of the file, such as command = %s", commandExample)
		return
	}
	if _, several := lists[0].([]any); !several {
		lists = []any{lists}
	}
	for _, list := range lists {
		words, _ := list.([]any)
		if len(words) == 0 {
			root.wrongType("command", "a list of arguments, or a list of such lists")
		}
		command := problem.Command{At: root.at("command")}
		for _, word := range words {
			command.Words = append(command.Words, readWord(root, word, p))
		}
		p.Program.Commands = append(p.Program.Commands, command)
	}
}

func readWord(root table, value any, p *problem.Problem) problem.Word {
	written, ok := value.(string)
	if whole, isWhole := value.(int64); isWhole {
		written, ok = strconv.FormatInt(whole, 10), true
	}
	if !ok {
		root.fail("command", "put the argument %v of the command in quotes", value)
	}
	if slices.Contains(shellWords, written) {
		root.fail("command", "the command has %q, but no shell runs it; use the key stdin, a list of commands, or a script", written)
	}
	root.checkEncoding("command", written)
	parsed, err := template.Parse(written, placeholders(p), root.at("command"))
	root.note(err)
	word := problem.Word{Template: parsed}
	// The command runs elsewhere, and should still find the script that lies beside the problem.
	if path := text.Beside(p.Folder, written); text.IsFile(path) && !filepath.IsAbs(written) && !isOwnedByEvaluation(p, text.Path(written)) {
		word.File = path
	}
	return word
}

// isOwnedByEvaluation reports whether each evaluation has a file of its own at this path.
func isOwnedByEvaluation(p *problem.Problem, path string) bool {
	for _, o := range p.Outputs {
		if filepath.Clean(o.Source.File) == filepath.Clean(path) {
			return true
		}
	}
	for ; filepath.IsLocal(path) && path != "."; path = filepath.Dir(path) {
		if isInput(p, path) {
			return true
		}
	}
	return false
}

// checkAllAreSent refuses a variable that neither the program nor an expression sees, since a run would vary it in vain.
func checkAllAreSent(root table, p *problem.Problem) {
	sent := map[string]bool{}
	note := func(t template.Template) {
		for _, name := range t.Names() {
			sent[name] = true
		}
	}
	for _, command := range p.Program.Commands {
		for _, word := range command.Words {
			note(word.Template)
		}
	}
	for _, input := range p.Program.Inputs {
		if input.Template != nil {
			note(*input.Template)
		}
	}
	for _, o := range p.Outputs {
		for _, name := range o.Inputs() {
			sent[name] = true
		}
	}
	for i, v := range p.Variables {
		inLinear := slices.ContainsFunc(p.Linear, func(row problem.Linear) bool { return row.Coefficients[i] != 0 })
		if !sent[v.Name] && v.Lower < v.Upper {
			if inLinear { // it may be a slack
				p.Notify(root.table("variables", "").at(v.Name), "%s is in a linear constraint, but is not sent to the program", v.Name)
				continue
			}
			root.table("variables", "").fail(v.Name, "%s is never sent to the program; write {{%[1]s}} in the command or in one of the templates", v.Name)
		}
	}
}
