package core_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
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

// rooms lists what each room may import besides itself, and with that whatever those rooms may.
var rooms = map[string][]string{
	"device": nil,
	"linalg": nil,
	"space":  {"linalg"},
	"eval":   {"space"},
	"model":  {"space", "device"},
	"probe":  {"eval", "device"},
	"method": {"probe"},
	"search": {"method", "model"},
	"driver": {"search"},
}

func mayImport(room, other string) bool {
	return room == other || slices.ContainsFunc(rooms[room], func(below string) bool { return mayImport(below, other) })
}

func TestImportsKeepToTheRooms(t *testing.T) {
	eachSource(t, func(folder string, file *ast.File, _ *token.FileSet) {
		inside, internal := strings.CutPrefix(folder, "internal/")
		room, _, _ := strings.Cut(inside, "/")
		if _, known := rooms[room]; internal && !known {
			t.Errorf("%s lies in no room", folder)
		}
		for _, imported := range file.Imports {
			path, own := strings.CutPrefix(strings.Trim(imported.Path.Value, `"`), "fdfs/core/internal/")
			other, _, nested := strings.Cut(path, "/")
			// A search sees the method through its Searcher alone, and never the frames that check it.
			seesFrames := room == "search" && other == "method" && nested
			if internal && own && (!mayImport(room, other) || seesFrames) {
				t.Errorf("%s imports %s", folder, path)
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
