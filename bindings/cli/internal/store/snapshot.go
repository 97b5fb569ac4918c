package store

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
)

// Snapshot is the problem of the last run.
type Snapshot struct {
	Format int
	// Name is that of the problem file, and Source a digest of its text.
	Name, Source string
	Tolerance    float64
	// Basis is that of the journal, or empty while there is none. The journal has the evaluations
	// whose numbers are above After.
	Basis string
	After int
	// Parts has a digest of each part of the simulator, under the words that
	// name it to the user. No absolute path enters one, so a problem's folder can be moved.
	Parts map[string]string
	Model problem.Model
}

// IsOfFormat1 reports whether release 1.1.0 made the last run.
func (s Snapshot) IsOfFormat1() bool { return s.Format < format }

// snapshot is nil if there is none.
func (s Store) snapshot() (*Snapshot, error) {
	path := s.path(snapshotFile)
	snapshot, err := load[Snapshot](path)
	switch {
	case snapshot == nil:
		return nil, err
	case snapshot.Format > format:
		return nil, tooNew(path, snapshot.Format)
	}
	if err := snapshot.Model.Link(); err != nil {
		return nil, damaged(path, err)
	}
	if snapshot.IsOfFormat1() {
		// Format 1 had one journal, and counted the question among the parts.
		snapshot.Basis = snapshot.Model.Basis(nil)
		maps.DeleteFunc(snapshot.Parts, func(name, _ string) bool {
			return strings.HasPrefix(name, "the output ") || strings.HasPrefix(name, "the list of ")
		})
	}
	return snapshot, nil
}

// SnapshotOf reads the files that the problem names.
func SnapshotOf(p *problem.Problem) (Snapshot, error) {
	parts, originals := map[string]string{}, map[string]string{}
	commands := [][]string{{filepath.ToSlash(p.Program.Stdin), p.Program.PointFile}}
	for _, command := range p.Program.Commands {
		words := slices.Clone(command.Environment)
		for i, word := range command.Words {
			words = append(words, word.Source)
			if path := watchedFile(p, word, i == 0); path != "" {
				originals[word.Source] = path
			}
		}
		commands = append(commands, words)
	}
	for _, input := range p.Program.Inputs {
		if input.Template == nil {
			originals[filepath.ToSlash(input.Name)] = input.From
		} else if input.From != "" {
			parts["the template "+filepath.ToSlash(input.Name)] = digest(text.WithLF(input.Template.Source))
		}
	}
	for name, path := range originals {
		sum, err := digestOfFiles(path)
		if err != nil {
			return Snapshot{}, err
		}
		parts["the file "+name] = sum
	}
	parts["the command"] = digest(commands)
	return Snapshot{Format: format, Name: filepath.Base(p.Path), Source: digest(p.Source), Tolerance: p.Tolerance(), Parts: parts, Model: p.Model}, nil
}

var scriptExtensions = strings.Fields(".py .sh .bash .jl .m .r .pl .rb .js .lua .tcl .bat .cmd .ps1 .jar .exe")

// watchedFile gives the file that a word names, if the values depend on it. A whole path counts
// only as a program or a script, since any other may be a log that each evaluation adds to.
func watchedFile(p *problem.Problem, word problem.Word, isProgram bool) string {
	if word.File != "" {
		return word.File
	}
	path := strings.Replace(word.Source, "{{"+template.ProblemDir+"}}", p.Folder, 1)
	if p.Program.PointFile != "" {
		path = text.Beside(p.Folder, path)
	}
	if filepath.IsAbs(path) && text.IsFile(path) && (isProgram || slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(path)))) {
		return path
	}
	return ""
}

// Changes names the parts that differ.
func (s Snapshot) Changes(other Snapshot) []string {
	all := map[string]string{}
	maps.Copy(all, s.Parts)
	maps.Copy(all, other.Parts)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool { return s.Parts[name] == other.Parts[name] })
}

func digest[T string | [][]string](value T) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", value)))
}

func digestOfFiles(root string) (string, error) {
	hash := sha256.New()
	err := simulator.EachFile(root, func(path, relative string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		size, err := io.Copy(hash, file)
		fmt.Fprintf(hash, "%q %d", filepath.ToSlash(relative), size)
		return err
	})
	return hex.EncodeToString(hash.Sum(nil)), err
}
