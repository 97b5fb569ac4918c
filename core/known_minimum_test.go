package core_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"fdfs/core"
)

var (
	knownCases = flag.Int("known.cases", 288, "the number of cases in TestKnownMinima")
	knownFirst = flag.Int("known.first", 0, "the first of them")
)

const (
	// A point is a solution if its true f is within this of the minimum. A start lies about ten above it.
	exactGap = 1e-3
	// Or within this many times what noise or rounding hides.
	blursPerGap = 10
	// The quick run has too few cases to hold the share of the long one.
	leastSolvedShare = 0.88
)

// TestKnownMinima judges each success by the true f, on problems that cross every option with every
// trouble. No success may be false, no problem may be called infeasible, and most must be solved and claimed.
//
//	go test ./core -run TestKnownMinima -v -timeout 0 -known.cases 5000
//	go test ./core -run TestKnownMinima -v -known.first 123 -known.cases 1
func TestKnownMinima(t *testing.T) {
	var lock sync.Mutex
	runs, solved := map[string]int{}, map[string]int{}
	t.Run("cases", func(t *testing.T) {
		for seed := *knownFirst; seed < *knownFirst+*knownCases; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				d := disguise(seed)
				success := d.judge(t, d.solve(t))
				lock.Lock()
				defer lock.Unlock()
				for _, label := range []string{"all", "option: " + d.labels[0], "trouble: " + d.labels[1]} {
					runs[label]++
					solved[label] += map[bool]int{true: 1}[success]
				}
			})
		}
	})
	for _, label := range slices.Sorted(maps.Keys(runs)) {
		t.Logf("%-25s %4d of %4d solved and claimed, %.1f%%", label, solved[label], runs[label], 100*float64(solved[label])/float64(runs[label]))
	}
	if share := float64(solved["all"]) / float64(runs["all"]); runs["all"] > 100 && share < leastSolvedShare {
		t.Errorf("only %.1f%% were solved and claimed", 100*share)
	}
}

func (d *disguised) solve(t *testing.T) core.Result {
	if d.options.Asynchronous {
		return d.box.inFlight(t, d.options, 1).Result
	}
	if d.residuals == nil {
		r, _, _ := d.box.inBatches(t, d.options, 1)
		return r.Result
	}
	problem, functions := d.box.problem(), core.Functions{Residuals: func(x, r vec) { copy(r, d.residuals(x)) }}
	problem.Residuals = len(d.maps) + 1
	if d.box.c != nil {
		functions.Constraints = func(x, c vec) { copy(c, d.box.c(x)) }
	}
	r, err := core.Minimize(problem, functions, d.options)
	journalMust(t, err)
	return r
}

// judge reports whether the result is a true success.
func (d *disguised) judge(t *testing.T, r core.Result) bool {
	gap, allowed := d.gap(d.z(r.X)), max(exactGap, blursPerGap*d.blur)
	about := fmt.Sprintf("%s; the gap is %.3g, and %.3g is allowed; %s", strings.Join(d.labels, ", "), gap, allowed, describe(r))
	switch {
	case r.Status == core.Infeasible || r.Status == core.Unbounded || r.Status == core.InternalError:
		t.Errorf("wrong status: %s", about)
	case r.Status.Success() && gap > allowed && (!d.discrete() || d.neighbourRefutes(r.X, allowed)):
		t.Errorf("false success: %s", about)
	case !r.Status.Success() || gap > allowed:
		t.Logf("unsolved: %s", about)
	}
	if truth := d.shown(gap); d.options.Stochastic && math.Abs(r.FEstimate-truth) > 8*r.FStdErr+1e-5*math.Abs(truth) {
		t.Errorf("absurd estimate of %g ± %g for %g: %s", r.FEstimate, r.FStdErr, truth, about)
	}
	return r.Status.Success() && gap <= allowed
}

// neighbourRefutes reports whether a step of one variable, to a value beside its own or a short way off, is
// feasible, has a value and is better by more than allowed.
func (d *disguised) neighbourRefutes(x vec, allowed float64) bool {
	for i, m := range d.maps {
		values := neighboursOf(d.options, d.box.bound(i), i, x[i])
		if values == nil {
			values = vec{m.toX(m.toZ(x[i]) - 0.05), m.toX(m.toZ(x[i]) + 0.05)}
		}
		for _, value := range values {
			y := slices.Clone(x)
			y[i] = value
			feasible := d.box.boundViolation(y) <= 0 && (d.limits == nil || d.limits[0](d.z(y)) <= 0)
			if feasible && math.Abs(d.box.f(y)) < 1e40 && d.gap(d.z(y)) < d.gap(d.z(x))-allowed {
				return true
			}
		}
	}
	return false
}
