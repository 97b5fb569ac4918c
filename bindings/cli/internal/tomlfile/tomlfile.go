// Package tomlfile reads a problem file in TOML. docs/cli.md defines its keys.
package tomlfile

import (
	"slices"

	"fdfs/bindings/cli/internal/known"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

var topKeys = []string{
	"command", "templates", "files", "stdin", "timeout", "workers", "keep", "output_limit", "known",
	"variables", "outputs", "linear", "options",
}

// masks are the options that have a flag for each variable.
var masks = []string{"integrality", "categorical", "log_scale"}

// Read gives the problem, or its first mistake. The lines of the source end in LF.
func Read(path, source string) (*problem.Problem, error) {
	root, err := parse(path, source)
	if err != nil {
		return nil, err
	}
	p, err := problem.New(path, source)
	if err != nil {
		return nil, err
	}
	for _, key := range root.keys() {
		if kindOfOption(key) != "" {
			root.fail(key, "%s is an option of the engine; move it below a line [options]", key)
		}
	}
	root.allow(topKeys...)
	for _, read := range []func(table, *problem.Problem){readOptions, readVariables, readLinear, readOutputs, readProgram, readKnown} {
		read(root, p)
		if root.err != nil {
			return nil, root.err
		}
	}
	return p, nil
}

func readKnown(root table, p *problem.Problem) {
	if root.has("known") {
		root.note(known.Read(p, text.Beside(p.Folder, root.text("known")), root.at("known")))
	}
}

func kindOfOption(name string) string {
	for _, option := range core.OptionTable() {
		if option.Name == name {
			return option.Kind
		}
	}
	return ""
}

func readOptions(root table, p *problem.Problem) {
	t := root.table("options", "[options]")
	var names []string
	for _, option := range core.OptionTable() {
		names = append(names, option.Name)
	}
	t.allow(names...)
	for _, name := range t.keys() {
		var err error
		switch {
		case kindOfOption(name) == "text":
			err = p.Options.SetText(name, t.text(name))
		case name == "f_worst": // which follows the outputs
		default:
			err = p.Options.Set(name, optionValues(t, name)...)
		}
		if err != nil {
			t.fail(name, "%w", err)
		}
	}
	if p.Options.Journal != "" {
		p.Options.Journal = text.Beside(p.Folder, p.Options.Journal)
	}
}

func optionValues(t table, name string) []float64 {
	kind := kindOfOption(name)
	var values []float64
	for _, entry := range t.list(name) {
		number, ok := asNumber(entry)
		if flag, isFlag := entry.(bool); isFlag && (kind == "flag" || slices.Contains(masks, name)) {
			number, ok = map[bool]float64{false: 0, true: 1}[flag], true
		}
		if !ok {
			t.wrongType(name, map[string]string{
				"integer": "a whole number", "number": "a number", "flag": "true or false", "vector": "a number or a list of them",
			}[kind])
		}
		values = append(values, number)
	}
	return values
}
