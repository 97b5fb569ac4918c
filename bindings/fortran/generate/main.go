// Command generate writes the Fortran module bindings/fortran/fdfs.f90 from include/fdfs.h.
//
// Usage: generate ROOT, where ROOT is the top of the repository.
package main

// The header is generated too, and `go generate ./...` would come to it later.
//go:generate go generate ../../../capi
//go:generate go run . ../../..

import (
	_ "embed"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

const (
	headerPath = "include/fdfs.h"
	modulePath = "bindings/fortran/fdfs.f90"
	// Free form allows lines of 132 characters.
	lineLength = 120
)

//go:embed fdfs.f90.tmpl
var moduleText string

var moduleTemplate = template.Must(template.New("").Funcs(template.FuncMap{"indent": indent}).Parse(moduleText))

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate ROOT")
	}
	source, err := os.ReadFile(filepath.Join(os.Args[1], headerPath))
	if err != nil {
		log.Fatal(err)
	}
	module, err := translate(string(source))
	if err != nil {
		log.Fatalf("%s: %v", headerPath, err)
	}
	if err := os.WriteFile(filepath.Join(os.Args[1], modulePath), []byte(module), 0o644); err != nil {
		log.Fatal(err)
	}
}

func translate(source string) (string, error) {
	parsed, err := parse(source)
	if err != nil {
		return "", err
	}
	var module, wrapped strings.Builder
	if err := moduleTemplate.Execute(&module, parsed); err != nil {
		return "", err
	}
	for line := range strings.Lines(module.String()) {
		wrapped.WriteString(wrap(line))
	}
	return wrapped.String(), nil
}

func indent(levels int, lines []string) string {
	margin := strings.Repeat("    ", levels)
	return margin + strings.Join(lines, "\n"+margin)
}

// wrap continues a long statement on further lines.
func wrap(line string) string {
	if len(line) <= lineLength {
		return line
	}
	margin := line[:len(line)-len(strings.TrimLeft(line, " "))]
	cut := strings.LastIndex(line[:lineLength-len(" &")], " ")
	return line[:cut] + " &\n" + wrap(margin+"       "+line[cut:])
}
