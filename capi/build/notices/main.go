// Command notices prints the licences of Go and of every module that is linked into the given
// programs and libraries. Run it at the top of the repository:
//
//	go run ./capi/build/notices BINARY...
package main

import (
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A notice is a file of such a name, or any file in a folder of such a name.
var noticeName = regexp.MustCompile(`^(?i:licen[cs]es?|copying|copyright|notice|patents|third.party.licen[cs]es)(\.md|\.txt|[-.][A-Z][\w.-]*)?$`)

// neverLinked names the folders of tools and tests, and that of Go's optional BoringSSL.
var neverLinked = []string{"cmd", "test", "testdata", "boring"}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: go run ./capi/build/notices BINARY...")
	}
	if err := printNotices(os.Args[1:]); err != nil {
		log.Fatalf("cannot collect the licence notices: %v", err)
	}
}

func printNotices(binaries []string) error {
	folders, err := components(binaries)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		folder := os.DirFS(folders[name])
		paths, err := noticesIn(folder)
		if err != nil {
			return err
		}
		if len(paths) == 0 {
			return fmt.Errorf("%s has no licence in %s", name, folders[name])
		}
		for _, path := range paths {
			text, err := fs.ReadFile(folder, path)
			if err != nil {
				return err
			}
			fmt.Printf("==== %s: %s ====\n\n%s\n", name, path, text)
		}
	}
	return nil
}

// components gives the folder of Go and of each module, by name and version.
func components(binaries []string) (map[string]string, error) {
	folders := map[string]string{}
	for _, binary := range binaries {
		info, err := buildinfo.ReadFile(binary)
		if err != nil {
			return nil, err
		}
		questions := map[string][]string{info.GoVersion: {"env", "GOROOT"}}
		for _, module := range info.Deps {
			questions[module.Path+" "+module.Version] = []string{"list", "-m", "-f", "{{.Dir}}", module.Path}
		}
		for name, question := range questions {
			answer, err := exec.Command("go", question...).Output()
			if err != nil {
				return nil, fmt.Errorf("go %s: %w", strings.Join(question, " "), err)
			}
			folders[name] = strings.TrimSpace(string(answer))
		}
	}
	return folders, nil
}

func noticesIn(folder fs.FS) (paths []string, err error) {
	err = fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(neverLinked, entry.Name()):
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(path) == ".go":
		case noticeName.MatchString(entry.Name()) || noticeName.MatchString(filepath.Base(filepath.Dir(path))):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}
