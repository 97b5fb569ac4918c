package nomad

import (
	"maps"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/text"
)

var used = []string{
	"DIMENSION", "BB_EXE", "BB_OUTPUT_TYPE", "BB_INPUT_TYPE", "GRANULARITY", "X0", "LOWER_BOUND", "UPPER_BOUND", "MAX_BB_EVAL", "MAX_TIME",
	"FIXED_VARIABLE", "BB_REDIRECTION",
}

// refusal is for a keyword without which the problem would be another one.
type refusal struct {
	reason string
	// harmless lists the values that mean the same as leaving the keyword out.
	harmless []string
}

var (
	no  = []string{"NO", "N", "0", "FALSE", "F"}
	yes = []string{"YES", "Y", "1", "TRUE", "T"}
)

var refused = map[string]refusal{
	"PERIODIC_VARIABLE":           {"fdfs has no periodic variables", nil},
	"NEIGHBORS_EXE":               {"write a problem file of fdfs, with choices", nil},
	"BB_INPUT_INCLUDE_SEED":       {"fdfs sends the point alone", no},
	"BB_INPUT_INCLUDE_TAG":        {"fdfs sends the point alone", no},
	"OPT_ONLY_SGTE":               {"name the surrogate as BB_EXE instead", no},
	"EVAL_SURROGATE_OPTIMIZATION": {"name the surrogate as BB_EXE instead", no},
	"USE_IBEX":                    {"have the black box print those constraints instead", no},
	"DISCO_MADS_OPTIMIZATION":     {"fdfs keeps no distance from discontinuities", no},
	"ROBUST_MADS":                 {"for a random objective use --stochastic", no},
	"H_MIN":                       {"use --feasibility-tol instead", []string{"0", "0.0"}},
}

// sort keeps the lines that are used, and gives one notice for all the rest.
func (r *reader) sort(lines []line) error {
	var passed []string
	for _, l := range lines {
		refusal, isRefused := refused[l.keyword]
		value, _ := l.single()
		// NOMAD has too many keywords to list, but none that is this near to one that matters.
		nearest, edits := text.Nearest(l.keyword, append(slices.Sorted(maps.Keys(refused)), used...))
		const mostEdits, lettersPerEdit = 2, 5
		switch {
		case slices.Contains(used, l.keyword) && len(l.entries) == 0:
			return l.at.Errorf("%s has no value", l.keyword)
		case slices.Contains(used, l.keyword) || slices.Contains(heeded, l.keyword):
			r.lines[l.keyword] = append(r.lines[l.keyword], l)
		case isRefused && !slices.Contains(refusal.harmless, value):
			return l.at.Errorf("%s would change the problem, and fdfs does not take it; %s", l.keyword, refusal.reason)
		case !isRefused && edits <= min(mostEdits, 1+len(nearest)/lettersPerEdit):
			return l.at.Errorf("%s", text.Unknown("keyword", l.keyword, []string{nearest}))
		case !slices.Contains(passed, l.keyword):
			passed = append(passed, l.keyword)
		}
	}
	if passed != nil {
		r.Notify(text.Place{File: r.Path}, "fdfs does not use %s", strings.Join(passed, ", "))
	}
	return nil
}
