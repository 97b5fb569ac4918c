// Command generate writes include/fdfs.h, capi/wrappers.c and docs/reference.md from capi's
// exports and core's tables.
//
// Usage: generate ROOT, where ROOT is the top of the repository.
package main

import (
	"bytes"
	"embed"
	"fmt"
	"hash/crc32"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"fdfs/core"
)

//go:embed *.tmpl
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"join":    func(items []string) string { return strings.Join(items, ", ") },
	"comment": comment,
	"declare": declare,
	"enum":    enum,
}).ParseFS(templateFiles, "*.tmpl"))

type section struct {
	Title, file string
	Functions   []function
}

type constant struct {
	Name  string
	Value int
	Doc   string
}

// api is what the templates see.
type api struct {
	Version                string
	Sections               []section
	Parts, Statuses, Steps []constant
	OptionTable            []core.OptionInfo
	StatusTable            []core.StatusInfo
	HeaderSum              uint32
}

// loopFunctions are written in C, in loop.c.
var loopFunctions = []function{
	loopFunction("step", `Runs one iteration, calling the callbacks on this thread. It returns 1 if the run goes on, and 0
if it has ended. A callback may leave by a C++ exception or longjmp: the next call then repeats
that one evaluation, and nothing else is lost.`),
	loopFunction("solve", "Steps until the run has ended. fdfs_status then says how."),
}

func loopFunction(name, doc string) function {
	return function{
		Name: "fdfs_" + name, Doc: doc, Call: "shim_" + name + "(solver)",
		Parameters: []string{"fdfs_solver solver"}, Names: []string{"solver"},
	}
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate ROOT")
	}
	files, err := generate(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for path, content := range files {
		if err := os.WriteFile(path, content, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate gives the content of each generated file by its path.
func generate(root string) (map[string][]byte, error) {
	data, err := describe(root)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, path := range []string{"include/fdfs.h", "capi/wrappers.c", "docs/reference.md"} {
		var content bytes.Buffer
		if err := templates.ExecuteTemplate(&content, filepath.Base(path)+".tmpl", data); err != nil {
			return nil, err
		}
		if path == "include/fdfs.h" {
			data.HeaderSum = crc32.ChecksumIEEE(content.Bytes())
		}
		files[filepath.Join(root, path)] = content.Bytes()
	}
	return files, nil
}

func describe(root string) (api, error) {
	data := api{
		Version: core.Version, OptionTable: core.OptionTable(), StatusTable: core.StatusTable(),
		Sections: []section{
			{Title: "The problem and the options", file: "setup.go"},
			{Title: "Lists of values, and conditions", file: "kinds.go"},
			{Title: "Names", file: "names.go"},
			{Title: "Solving with callbacks", file: "loop.go"},
			{Title: "Solving by ask and tell, and ending a run", file: "asktell.go"},
			{Title: "Results, at any moment", file: "results.go"},
			{Title: "Journals", file: "journal.go"},
			{Title: "The library. These strings are never freed, and any output may be NULL", file: "tables.go"},
		},
		Parts: []constant{
			{"FDFS_OBJECTIVE", int(core.Objective), "f"},
			{"FDFS_CONSTRAINTS", int(core.Constraints), "c; wanted alone when it is cheap or kept feasible"},
			{"FDFS_JACOBIAN", int(core.Jacobian), "the Jacobian of c; always wanted alone"},
		},
	}
	for i, s := range data.Sections {
		functions, err := readExports(filepath.Join(root, "capi", s.file))
		if err != nil {
			return data, err
		}
		if s.file == "loop.go" {
			functions = append(functions, loopFunctions...)
		}
		data.Sections[i].Functions = functions
	}
	for _, info := range data.StatusTable {
		status := constant{Name: "FDFS_STATUS_" + strings.ToUpper(info.Name), Value: int(info.Status)}
		if info.Success {
			status.Doc = "a success"
		}
		data.Statuses = append(data.Statuses, status)
	}
	docs, err := readConstantDocs(filepath.Join(root, "core"))
	for kind := core.StepKind(0); kind.String() != ""; kind++ {
		name := kind.String()
		data.Steps = append(data.Steps, constant{"FDFS_STEP_" + strings.ToUpper(name), int(kind), docs["Step"+capitalized(name)]})
	}
	return data, err
}

func comment(text string) string {
	lines := strings.Split(strings.ReplaceAll(strings.TrimSpace(text), "\t", "  "), "\n")
	return strings.ReplaceAll("/* "+strings.Join(lines, "\n * ")+" */", " \n", "\n")
}

// declare writes a prototype, in lines of at most 100 columns.
func declare(f function) string {
	line := "FDFS_API int32_t " + f.Name + "("
	text, indent := "", strings.Repeat(" ", len(line))
	for _, parameter := range f.Parameters {
		if len(line)+len(parameter)+len(");") > 100 {
			text, line = text+strings.TrimSuffix(line, " ")+"\n", indent
		}
		line += parameter + ", "
	}
	return text + strings.TrimSuffix(line, ", ") + ")"
}

func enum(constants []constant) string {
	lines := make([]string, len(constants))
	for i, c := range constants {
		lines[i] = fmt.Sprintf("    %s = %d", c.Name, c.Value)
		if i < len(constants)-1 {
			lines[i] += ","
		}
		if c.Doc != "" {
			lines[i] = fmt.Sprintf("%-35s /* %s */", lines[i], c.Doc)
		}
	}
	return strings.Join(lines, "\n")
}
