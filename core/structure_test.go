package core_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// These tests keep the rules of docs/architecture.md that the compiler does not.

func eachSource(t *testing.T, visit func(folder string, file *ast.File, files *token.FileSet)) {
	t.Helper()
	files, count := token.NewFileSet(), 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err == nil {
			count++
			visit(filepath.ToSlash(filepath.Dir(path)), file, files)
		}
		return err
	})
	if err != nil || count == 0 {
		t.Fatalf("read %d files: %v", count, err)
	}
}

func TestTheCheckDoesNotImportWhatItChecks(t *testing.T) {
	eachSource(t, func(folder string, file *ast.File, _ *token.FileSet) {
		if strings.HasPrefix(folder, "internal/search") || folder == "internal/local" {
			return
		}
		for _, imported := range file.Imports {
			if strings.Contains(imported.Path.Value, "internal/search") {
				t.Errorf("%s imports %s", folder, imported.Path.Value)
			}
		}
	})
}

func TestHeadersOnlyDeclare(t *testing.T) {
	eachSource(t, func(_ string, file *ast.File, files *token.FileSet) {
		for node := range ast.Preorder(file) {
			var header ast.Stmt
			switch node := node.(type) {
			case *ast.IfStmt:
				header = node.Init
			case *ast.SwitchStmt:
				header = node.Init
			}
			if assignment, ok := header.(*ast.AssignStmt); header != nil && !(ok && assignment.Tok == token.DEFINE) {
				t.Errorf("%s: a side effect hides in this header", files.Position(header.Pos()))
			}
		}
	})
}
