package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"fdfs/bindings/cli/internal/export"
	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/report"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/study"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// view is a command that writes one file from a run's folder.
type view struct {
	name, short string
	// file is the default name, within the run's folder.
	file   string
	render func(*history.Run) ([]byte, error)
	// kind names such files, and replaceable says whether an existing one is of that kind.
	kind        string
	replaceable func(path string, run *history.Run) bool
}

func reportCommand() *cobra.Command {
	return view{
		name: "report", short: "Write a page of charts, also during a run", file: store.ReportFile, render: report.Page, kind: "web page",
		replaceable: func(path string, _ *history.Run) bool {
			return slices.Contains([]string{".html", ".htm"}, filepath.Ext(path))
		},
	}.command()
}

func exportCommand() *cobra.Command {
	return view{
		name: "export", short: "Write every evaluation as CSV, also during a run", file: store.ExportFile, render: export.CSV,
		kind: "earlier export of this study", replaceable: export.Repeats,
	}.command()
}

func (v view) command() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use: v.name + " [problem.toml | param.txt | journal.csv]", Short: v.short, Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, arguments []string) error {
			s, err := findStore(problemPath(arguments))
			if err != nil {
				return err
			}
			run, err := history.Load(s)
			if err != nil {
				return err
			}
			return v.write(run, output, s)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "The `file` to write, or - for stdout (default "+v.file+" in the run's folder)")
	return command
}

// findStore needs the problem file only to learn where the journal is. A view takes the problem
// from the snapshot, so it survives an edit that is half done.
func findStore(path string) (store.Store, error) {
	if header, err := core.ReadJournalHeader(path); err == nil && header.Variables > 0 {
		return store.OfJournal(path), nil
	}
	p, err := read(path)
	if err == nil {
		return study.StoreOf(p), nil
	}
	if s := store.OfProblem(path); s.HoldsRun() {
		return s, nil
	}
	return store.Store{}, err
}

func (v view) write(run *history.Run, path string, s store.Store) error {
	content, err := v.render(run)
	switch {
	case err != nil:
		return err
	case path == "-":
		_, err = os.Stdout.Write(content)
		return err
	case path == "":
		path = filepath.Join(s.Folder, v.file)
		err = os.MkdirAll(s.Folder, 0o777)
		if err == nil {
			err = store.Replace(path, content)
		}
	case text.IsFile(path) && !v.replaceable(path, run):
		err = fmt.Errorf("%s exists and is no %s; give another name", path, v.kind)
	default:
		err = os.WriteFile(path, content, 0o666)
	}
	if err == nil {
		fmt.Println(text.Near(path))
	}
	return err
}
