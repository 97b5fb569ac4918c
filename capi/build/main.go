// Command build builds the shared library, with nothing but Go and a C compiler. The Makefile, the
// Python package and the Julia package all use it. Run it at the top of the repository:
//
//	go run ./capi/build [-os SYSTEM] [-arch ARCHITECTURE] [-cc COMPILER] OUTPUT
//
// For Windows it also writes the import library libfdfs.dll.a beside OUTPUT.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"fdfs/core"
)

func main() {
	log.SetFlags(0)
	target := flag.String("os", runtime.GOOS, "the operating system to build for")
	architecture := flag.String("arch", runtime.GOARCH, "the architecture to build for, as GOARCH names it")
	compiler := flag.String("cc", "", "the C compiler, if not the one that CC names")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: go run ./capi/build [-os SYSTEM] [-arch ARCHITECTURE] [-cc COMPILER] OUTPUT")
	}
	if err := build(*target, *architecture, *compiler, flag.Arg(0)); err != nil {
		log.Fatalf("cannot build the fdfs library: %v", err)
	}
}

func build(target, architecture, compiler, output string) error {
	compiler, err := findCompiler(compiler)
	if err != nil {
		return err
	}
	// The scratch directory keeps the user's paths, which may hold any quote, out of the linker's
	// flags, and takes the header that Go writes beside the library.
	scratch, err := os.MkdirTemp("", "fdfs-build")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	library := filepath.Join(scratch, filepath.Base(output))
	products := map[string]string{library: output}

	// The external linker exports only fdfs_*, and names the library for other linkers.
	var external string
	major, _, _ := strings.Cut(core.Version, ".")
	switch target {
	case "linux":
		script := filepath.Join(scratch, "exports.map")
		if err := os.WriteFile(script, []byte("{ global: fdfs_*; local: *; };\n"), 0o644); err != nil {
			return err
		}
		external = fmt.Sprintf(`"-Wl,--version-script=%s" -Wl,-soname,libfdfs.so.%s`, script, major)
	case "darwin":
		list := filepath.Join(scratch, "exports.txt")
		if err := os.WriteFile(list, []byte("_fdfs_*\n"), 0o644); err != nil {
			return err
		}
		external = fmt.Sprintf(`"-Wl,-exported_symbols_list,%s" -Wl,-install_name,@rpath/libfdfs.%s.dylib`, list, major)
		external += fmt.Sprintf(" -Wl,-compatibility_version,%s.0.0 -Wl,-current_version,%s", major, core.Version)
	case "windows":
		imports := filepath.Join(scratch, "libfdfs.dll.a")
		products[imports] = filepath.Join(filepath.Dir(output), filepath.Base(imports))
		// The first flag keeps Go from listing its own exports; the second leaves those of fdfs.h.
		external = fmt.Sprintf(`-Wl,--export-all-symbols -Wl,--exclude-all-symbols "-Wl,--out-implib,%s"`, imports)
	}
	// Without asynchronous preemption the runtime sends no SIGURG, which belongs to the host.
	flags := fmt.Sprintf("-s -w -X runtime.godebugDefault=asyncpreemptoff=1 -extldflags '%s'", external)

	command := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-buildmode=c-shared", "-ldflags", flags, "-o", library, "./capi")
	command.Env = append(os.Environ(), "CGO_ENABLED=1", "GOOS="+target, "GOARCH="+architecture, "CC="+compiler)
	command.Stdout, command.Stderr = os.Stderr, os.Stderr
	if err := command.Run(); err != nil {
		return err
	}
	for from, to := range products {
		if err := replace(to, from); err != nil {
			return err
		}
	}
	return nil
}

// replace copies a file so that it appears whole, without harm to a process that has the old one loaded.
func replace(to, from string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	temporary := fmt.Sprintf("%s.%d", to, os.Getpid())
	defer os.Remove(temporary)
	if err := os.WriteFile(temporary, content, 0o755); err != nil {
		return err
	}
	return os.Rename(temporary, to)
}

func findCompiler(compiler string) (string, error) {
	if compiler == "" {
		setting, err := exec.Command("go", "env", "CC").Output()
		if err != nil {
			return "", fmt.Errorf("go env CC: %w", err)
		}
		compiler = strings.TrimSpace(string(setting))
	}
	program, _, _ := strings.Cut(compiler, " ")
	if _, err := exec.LookPath(program); err != nil {
		return "", fmt.Errorf("the C compiler %q was not found; install it, or name another in CC", program)
	}
	return compiler, nil
}
