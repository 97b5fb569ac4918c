package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	content, err := os.ReadFile(filepath.Join("../../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestModuleIsCurrent(t *testing.T) {
	want, err := translate(read(t, headerPath))
	if err != nil {
		t.Fatal(err)
	}
	if read(t, modulePath) != want {
		t.Errorf("%s is out of date; run `go generate ./...`", modulePath)
	}
}

func TestADeclarationIsNeverDroppedInSilence(t *testing.T) {
	for declaration, cause := range map[string]string{
		"int32_t fdfs_new(float x);":             "x has no Fortran type",
		"void fdfs_new(void);":                   "void has no Fortran type",
		"int32_t fdfs_new(double x[3]);":         "cannot read the parameter",
		"int32_t fdfs_new(void (*then)(int n));": "functions were understood",
	} {
		_, err := translate(read(t, headerPath) + "FDFS_API " + declaration)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gave %v", declaration, err)
		}
	}
}
