package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"fdfs/bindings/cli/internal/report"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/study"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

func reportCommand() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:   "report [problem.toml | param.txt | journal.csv]",
		Short: "Write a page of charts from the journal, also during a run",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, arguments []string) error {
			s, err := findStore(problemPath(arguments))
			if err != nil {
				return err
			}
			page, err := report.Page(s)
			if err != nil {
				return err
			}
			return writePage(page, output, s)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "The `file` to write, or - for stdout (default report.html in the run's folder)")
	return command
}

// findStore needs the problem file only to learn where the journal is. The report takes the
// problem from the snapshot, so it survives an edit that is half done.
func findStore(path string) (store.Store, error) {
	if header, err := core.ReadJournalHeader(path); err == nil && header.Variables > 0 {
		return store.OfJournal(path), nil
	}
	p, err := read(path)
	if err == nil {
		return study.StoreOf(p), nil
	}
	if s := store.OfProblem(path); text.IsFile(s.Journal) {
		return s, nil
	}
	return store.Store{}, err
}

func writePage(page []byte, path string, s store.Store) error {
	var err error
	switch extension := filepath.Ext(path); {
	case path == "-":
		_, err = os.Stdout.Write(page)
		return err
	case path == "":
		path = s.Report()
		err = os.MkdirAll(s.Folder, 0o777)
		if err == nil {
			err = store.Replace(path, page)
		}
	case text.IsFile(path) && extension != ".html" && extension != ".htm":
		err = fmt.Errorf("%s exists and is no web page; give another name", path)
	default:
		err = os.WriteFile(path, page, 0o666)
	}
	if err == nil {
		fmt.Println(text.Near(path))
	}
	return err
}
