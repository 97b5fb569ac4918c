package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"strings"
)

// A function is a public C function. All of them return int32_t.
type function struct {
	Name, Doc         string
	Parameters, Names []string // with and without their types
	Call              string   // the expression that does the work
}

// readExports describes the cgo exports of a file whose names start with "go".
func readExports(path string) ([]function, error) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	var functions []function
	for _, declaration := range file.Decls {
		export, ok := declaration.(*ast.FuncDecl)
		if !ok || !exportName.MatchString(export.Name.Name) {
			continue
		}
		name := export.Name.Name
		doc, ok := strings.CutPrefix(export.Doc.Text(), name+" ")
		if !ok {
			return nil, fmt.Errorf("%s: the doc comment of %s must start with its name", path, name)
		}
		f := function{Name: "fdfs" + snakeCase(name[len("go"):]), Doc: capitalized(doc)}
		var arguments []string
		for _, field := range export.Type.Params.List {
			for _, identifier := range field.Names {
				parameter := snakeCase(identifier.Name)
				cType, cast := spell(field.Type)
				f.Parameters = append(f.Parameters, cType+parameter)
				f.Names = append(f.Names, parameter)
				arguments = append(arguments, cast+parameter)
			}
		}
		f.Call = fmt.Sprintf("IN_GO(%s(%s))", name, strings.Join(arguments, ", "))
		functions = append(functions, f)
	}
	return functions, nil
}

// spell gives the C spelling of a parameter's type, and the cast that the export needs. A user's
// pointer crosses as an integer, because Go's collector must not look at it.
func spell(goType ast.Expr) (cType, cast string) {
	stars, name, _ := strings.Cut(types.ExprString(goType), "C.")
	if name == "uintptr_t" {
		return "void *", "(uintptr_t)"
	}
	if name == "const_text" {
		return "const char *const " + stars, ""
	}
	return strings.Replace(name, "const_", "const ", 1) + " " + stars, ""
}

var (
	exportName = regexp.MustCompile(`^go[A-Z]`)
	capital    = regexp.MustCompile(`[A-Z]`)
)

func snakeCase(name string) string { return strings.ToLower(capital.ReplaceAllString(name, "_$0")) }

func capitalized(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// readConstantDocs gives the line comment of each constant of a package.
func readConstantDocs(directory string) (map[string]string, error) {
	paths, err := filepath.Glob(filepath.Join(directory, "*.go"))
	docs := map[string]string{}
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && spec.Comment != nil {
				docs[spec.Names[0].Name] = strings.TrimSpace(spec.Comment.Text())
			}
		}
	}
	return docs, err
}
