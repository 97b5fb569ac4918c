package core_test

import (
	"fmt"
	"strings"
	"testing"

	"fdfs/core"
)

func TestUnknownOptionsGetOnlyUsefulSuggestions(t *testing.T) {
	var options core.Options
	for name, want := range map[string]string{
		"maxfevs": "maxfev", "max_iter": "maxiter", "MaxFev": "maxfev", "jounral": "journal", "batchsize": "batch_size",
		"verbose": "disp", "n_jobs": "batch_size", "tol": "final_radius", "rhobeg": "initial_radius", "catol": "feasibility_tol",
	} {
		expectError(t, options.Set(name, 1), core.ErrUnknownOption, fmt.Sprintf("the nearest name is %q", want))
	}
	for _, name := range []string{"", "options", "method", "jac", "eps", "polish", "colour"} {
		if err := options.Set(name, 1); err == nil || err.Error() != fmt.Sprintf("unknown option %q", name) {
			t.Errorf("got %v for %q", err, name)
		}
	}
}

func TestEmptyJournalNameOnlyTakesOneBack(t *testing.T) {
	var options core.Options
	expectError(t, options.SetText("journal", ""), core.ErrInvalid, "journal is empty")
	journalMust(t, options.SetText("journal", "run.csv"))
	journalMust(t, options.SetText("journal", ""))
	if options.Journal != "" {
		t.Errorf("the journal is still %q", options.Journal)
	}
}

func TestBatchSizeStatesItsLimit(t *testing.T) {
	var options core.Options
	journalMust(t, options.Set("batch_size", 1024))
	expectError(t, options.Set("batch_size", 1025), core.ErrInvalid, "at most 1024")
	for _, info := range core.OptionTable() {
		if info.Name == "batch_size" && !strings.Contains(info.Doc, "at most 1024") {
			t.Errorf("the description is %q", info.Doc)
		}
	}
}

func TestSpentBudgetsSayHowToGoOn(t *testing.T) {
	objective := core.Functions{Objective: func(x []float64) float64 { return x[0] * x[0] }}
	for name, options := range map[string]core.Options{"maxfev": {MaxEvaluations: 1}, "maxiter": {MaxIterations: 1}, "maxtime": {MaxSeconds: 1e-9}} {
		result, err := core.Minimize(core.Problem{X0: []float64{3}}, objective, options)
		journalMust(t, err)
		for _, words := range []string{"run again", name, "journal", "known points"} {
			if !strings.Contains(result.Message, words) {
				t.Errorf("%q lacks %q", result.Message, words)
			}
		}
	}
}
