package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"fdfs/bindings/cli/internal/nomad"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/bindings/cli/internal/tomlfile"
	"fdfs/core"
)

const defaultFile = "problem.toml"

// problemPath takes a file, a folder that holds the default one, or nothing.
func problemPath(arguments []string) string {
	if len(arguments) == 0 {
		return defaultFile
	}
	if info, err := os.Stat(arguments[0]); err == nil && info.IsDir() {
		return filepath.Join(arguments[0], defaultFile)
	}
	return arguments[0]
}

// read tells the formats apart by content, since a parameter file may have any name.
func read(path string) (*problem.Problem, error) {
	source, err := text.ReadLines(path, text.InputLimit)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: there is no such file; \"fdfs init\" writes one to start from", path)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case strings.TrimSpace(source) == "":
		return nil, fmt.Errorf("%s: the file is empty", path)
	case !strings.EqualFold(filepath.Ext(path), ".toml") && nomad.Recognises(source):
		return nomad.Read(path, source)
	}
	return tomlfile.Read(path, source)
}

// load reads a problem that is about to be evaluated, with the flags that override its options.
func load(arguments []string, flags *pflag.FlagSet) (*problem.Problem, error) {
	p, err := read(problemPath(arguments))
	if err != nil {
		return nil, err
	}
	for _, option := range core.OptionTable() {
		if flag := flags.Lookup(option.Name); flag != nil && flag.Changed {
			if err := setOption(p, option, flag.Value.String()); err != nil {
				return nil, fmt.Errorf("--%s: %w", flag.Name, err)
			}
		}
	}
	if loss := p.Options.Loss; loss != "" && loss != "linear" { // which belongs to the question, wherever it was set
		p.Loss, p.LossScale = loss, p.Options.LossScale
	}
	for _, notice := range p.Notices {
		fmt.Fprintf(os.Stderr, "fdfs: %s\n", notice)
	}
	return p, p.Validate()
}

// withoutFlag lists the options that the variables set, and the one that needs c apart from f.
var withoutFlag = []string{"integrality", "granularity", "categorical", "log_scale", "cheap_constraints"}

func addOptionFlags(flags *pflag.FlagSet) {
	for _, option := range core.OptionTable() {
		summary, _, _ := strings.Cut(strings.TrimSuffix(option.Doc, "."), ". ")
		switch {
		case slices.Contains(withoutFlag, option.Name):
		case option.Kind == "flag":
			flags.Bool(option.Name, option.Default == "true", summary)
		default:
			flags.Var(&optionFlag{kind: option.Kind}, option.Name, summary)
		}
	}
}

// optionFlag keeps its text until there is a problem to apply it to.
type optionFlag struct{ kind, value string }

func (f *optionFlag) Type() string   { return f.kind }
func (f *optionFlag) String() string { return f.value }

func (f *optionFlag) Set(value string) error {
	f.value = value
	return nil
}

func setOption(p *problem.Problem, option core.OptionInfo, written string) error {
	switch option.Kind {
	case "text":
		return p.Options.SetText(option.Name, written)
	case "flag":
		written = map[string]string{"false": "0", "true": "1"}[written]
	}
	var values []float64
	for word := range strings.SplitSeq(written, ",") {
		value, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return fmt.Errorf("%q is not a number", word)
		}
		values = append(values, value)
	}
	if option.Name == "f_worst" {
		return p.SetWorst(values)
	}
	return p.Options.Set(option.Name, values...)
}
