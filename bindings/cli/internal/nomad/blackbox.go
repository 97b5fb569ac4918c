package nomad

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
)

const pointFile = "x.txt"

var (
	shellSyntax = regexp.MustCompile("^\\d?[<>]|[|;&`]")
	// assignment sets a variable of the environment, if it precedes the program.
	assignment = regexp.MustCompile(`^\$?([A-Za-z_]\w*=[^$~"'\\]*)$`)
	// rootVariable begins a path such as $SOLVER_HOME/bin/solver.
	rootVariable = regexp.MustCompile(`^\$\$?\{?([A-Za-z_]\w*)\}?(/.*)$`)
)

func (r *reader) readBlackBox() error {
	lines := r.lines["BB_EXE"]
	if lines == nil {
		return r.missing("BB_EXE")
	}
	for _, l := range lines {
		commands := [][]string{l.entries}
		if r.namesOneForEachOutput(l) {
			commands = slices.Collect(slices.Chunk(slices.Compact(l.entries), 1))
		}
		for _, entries := range commands {
			if err := r.addCommand(l, entries); err != nil {
				return err
			}
		}
	}
	// One program's remarks could not be told from the outputs of the next.
	for i := range r.Outputs {
		r.Outputs[i].Source.Remarks = len(r.Program.Commands) == 1
	}
	point, err := template.Parse("{{"+strings.Join(r.names(), "}} {{")+"}}\n", template.Variables{Names: r.names()}, lines[0].at)
	r.Program.PointFile, r.Program.Inputs = pointFile, []problem.Input{{Name: pointFile, Template: &point}}
	return err
}

// namesOneForEachOutput tells "bb1.exe bb1.exe bb2.exe", in which each program gives the next
// outputs, from one command that lacks its quotes.
func (r *reader) namesOneForEachOutput(l line) bool {
	return len(l.entries) == len(r.Outputs) && !slices.ContainsFunc(l.entries, func(entry string) bool {
		_, err := exec.LookPath(text.Beside(r.Folder, entry))
		return err != nil && !(strings.HasPrefix(entry, "$") && strings.Contains(entry, " "))
	})
}

func (r *reader) addCommand(l line, entries []string) error {
	command := problem.Command{At: l.at, PlainScripts: true}
	for _, entry := range entries {
		words := strings.Fields(entry)
		if text.IsFile(text.Beside(r.Folder, strings.TrimPrefix(entry, "$"))) { // quotes also hold a name with spaces
			words = []string{entry}
		}
		for _, written := range words {
			word := r.word(written, l, len(command.Words) == 0)
			if word.File == "" && shellSyntax.MatchString(word.Source) {
				return l.at.Errorf("BB_EXE has %q, but fdfs runs no shell; put the command in a script", word.Source)
			}
			if parts := assignment.FindStringSubmatch(written); parts != nil && word.File == "" && len(command.Words) == 0 {
				command.Environment = append(command.Environment, parts[1])
			} else {
				command.Words = append(command.Words, word)
			}
		}
	}
	if len(command.Words) == 0 {
		return l.at.Errorf("BB_EXE has no value")
	}
	r.Program.Commands = append(r.Program.Commands, command)
	return nil
}

// word follows NOMAD: a name is that of a file beside the parameter file, unless $ precedes it.
func (r *reader) word(written string, l line, isProgram bool) problem.Word {
	if parts := rootVariable.FindStringSubmatch(written); parts != nil && os.Getenv(parts[1]) != "" {
		written = "$" + os.Getenv(parts[1]) + parts[2]
	}
	name, isGlobal := strings.CutPrefix(written, "$")
	word := problem.Word{Template: template.Literal(name)}
	if !isGlobal || isProgram && strings.ContainsAny(name, `/\`) {
		if path, found := r.find(name, l); found {
			word.File = path
		}
	}
	return word
}

// find looks beside the parameter file. NOMAD's examples are often meant to be run from another
// folder than their own, so the current one comes second.
func (r *reader) find(name string, l line) (path string, found bool) {
	path = text.Beside(r.Folder, name)
	if text.IsFile(path) {
		return path, true
	}
	if here, err := filepath.Abs(text.Path(name)); err == nil && text.IsFile(here) {
		r.Notify(l.at, "%s is not beside the parameter file, so it is taken from the current folder", name)
		return here, true
	}
	return path, false
}
