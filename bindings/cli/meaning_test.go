//go:build linux

package main_test

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
)

func (u *user) slope(r result, limit string) float64 {
	u.Helper()
	if r.Multipliers[limit].Slope == nil {
		u.Fatalf("%s has no multiplier in %+v", limit, r)
	}
	return *r.Multipliers[limit].Slope
}

func squeezed(text string) string { return regexp.MustCompile(" +").ReplaceAllString(text, " ") }

func TestMultipliersSayWhatAUnitWouldGain(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.edit("problem.toml", "lower = -5", "lower = 0.75")
	u.edit("problem.toml", usualOutputs, "gain = { goal = 'maximize', unit = 'dB' }\nc = { upper = 0, unit = 'kg' }")
	// With x = a and c = b, gain is 10 - (a - 1)^2 - (b - a)^2.
	r := u.solve(0)
	u.near([]float64{u.slope(r, "x"), u.slope(r, "c")}, 1e-3, -1, 1.5)
	words := []string{"1 mm less would raise gain by about 1 dB", "1 kg more would raise gain by about 1.5 dB"}
	u.expect(r.Multipliers["x"].Meaning+r.Multipliers["c"].Meaning, words...)
	u.expect(squeezed(first(u.run(0, "run"))), "x >= 0.75 "+words[0], "c <= 0 "+words[1])
	u.expect(first(u.run(0, "report", "-o", "-")), words...)

	u.edit("problem.toml", "c = { upper = 0, unit = 'kg' }", "[linear]\ntotal = { sum = { x = 1, y = 1 }, equals = 2 }")
	r = u.solve(0)
	u.near([]float64{u.slope(r, "x")}, 1e-2, -1)
	u.expect(r.Multipliers["total"].Meaning, "not measured")
}

func TestNearMissesAreBetterAndBreakALimitSlightly(t *testing.T) {
	u := newUser(t)
	u.setUp("", "known = 'earlier.csv'")
	u.edit("problem.toml", "c = { upper = 0 }", "total = { upper = 2, expression = 'x + y', unit = 'mm' }")
	u.write("earlier.csv", "x,y,f\n0.5,1.5,0.5\n0.5099,1.5099,0.48039602\n1,2,0\n2,0.01,4.9601\n")
	r := u.solve(anyEnding, "--maxfev", "1")
	if len(r.NearMisses) != 1 {
		t.Fatalf("%+v", r)
	}
	miss := r.NearMisses[0]
	u.near(append(miss.X, miss.Fun, miss.Violations["total"]), 1e-12, 0.5099, 1.5099, 0.48039602, 0.0198)
	u.expect(squeezed(first(u.run(anyEnding, "run", "--maxfev", "1"))), "near miss f breaks\nknown point 0.480396 total <= 2 by 0.02 mm\n at x = 0.5099, y = 1.5099\n")
	u.expect(first(u.run(0, "report", "-o", "-")), "Near misses", "by 0.02 mm")
}

func TestTheReportChartsEveryOutput(t *testing.T) {
	u := newUser(t)
	u.setUp("", "known = 'earlier.csv'")
	u.edit("problem.toml", "product = {}", "product = {}\nwide = { expression = '10^x' }")
	u.write("earlier.csv", "x,y,f,c\n-4,0,29,-6\n-2,0,13,-4\n")
	u.solve(1, "--maxfev", "4")
	page := first(u.run(0, "report", "-o", "-"))
	for name, logarithmic := range map[string]bool{"product": false, "wide": true} {
		chart := regexp.MustCompile(`(?s)<b>` + name + `</b>.*?</figure>`).FindString(page)
		u.expect(chart, `class="feasible" d="M`)
		if strings.Contains(chart, "log scale") != logarithmic || strings.Contains(chart, "NaN") {
			t.Errorf("the chart of %s is\n%s", name, chart)
		}
	}
}

func TestAFitOutOfBudgetHasProvisionalErrors(t *testing.T) {
	u := newUser(t)
	u.setUp("-style decay", "")
	u.edit("problem.toml", usualOutputs, "level = { goal = 'fit', data = [4.1, 2.6, 1.9, 1.1, 0.85, 0.5] }")
	early := u.solve(1, "--maxfev", "3")
	u.expect(early.Message, "justify no standard errors")
	whole := u.solve(0)
	if early.Provisional || whole.Provisional || early.Stderr[0] != 0 {
		t.Errorf("%+v and %+v", early, whole)
	}

	short := fmt.Sprint(whole.Nfev - 2)
	r := u.solve(1, "--maxfev", short, "--fresh")
	for i, want := range whole.Stderr {
		if !r.Provisional || math.Abs(r.Stderr[i]/want-1) > 0.1 {
			t.Errorf("%+v, want %v", r, whole.Stderr)
		}
	}
	u.expect(first(u.run(1, "run", "--maxfev", short)), "(provisional)", "has not converged")
	u.expect(first(u.run(0, "report", "-o", "-")), "(provisional)")
}

func TestAnInfiniteOutputMeetsALimitOnItsOpenSide(t *testing.T) {
	u := newUser(t)
	u.write("problem.toml", `command = ["awk", 'BEGIN { x = {{x}}; print "f =", (x - 1)^2; print "margin = inf"; print "load = -inf" }']
[variables]
x = { start = 3 }
[outputs]
f = { goal = "minimize" }
margin = { lower = 2 }
load = { upper = 2 }
`)
	r := u.solve(0)
	u.near([]float64{r.X[0], float64(r.Nfail)}, 1e-3, 1, 0)
	u.run(0, "report", "-o", "-")
}
