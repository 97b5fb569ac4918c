package core_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"fdfs/core"
)

func TestReadJournalJoinsRecordsWhileTheSolverWrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.csv")
	expect := func(want string) {
		t.Helper()
		points, err := core.ReadJournal(path)
		if got := fmt.Sprint(points); err != nil || got != want {
			t.Fatalf("got %s and %v, want %s", got, err, want)
		}
	}
	expect("[]")
	solver, err := core.NewSolver(core.Problem{X0: []float64{3}, Nonlinear: []core.Limits{{Upper: 1}}}, core.Options{Journal: path})
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	requests, err := solver.Ask()
	if err != nil {
		t.Fatal(err)
	}
	tell := func(parts core.Parts) {
		if err := solver.TellPart(requests[0].ID, parts, core.Values{F: 7, C: []float64{0.5}}); err != nil {
			t.Fatal(err)
		}
	}
	tell(core.Constraints)
	expect("[{[3] NaN [0.5] [] []}]")
	tell(core.Objective)
	expect("[{[3] 7 [0.5] [] []}]")
}
