//go:build linux

package main_test

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const rivals = "f = { goal = 'minimize' }\nreach = { goal = 'maximize', unit = 'm' }\nc = { upper = 0 }"

// setUpFront gives a problem whose front runs from f = 0.5 and reach = 5.5 to f = 8 and reach = 10.
func (u *user) setUpFront(flags, keys string) {
	u.setUp("-style rivals "+flags, keys)
	u.edit("problem.toml", "start = -1", "start = -1, lower = -5, upper = 5")
	u.edit("problem.toml", usualOutputs, rivals)
}

// expectTheFront checks it against every exported evaluation, of which some are of interest.
func (u *user) expectTheFront(r result, ofInterest func(f, reach float64) bool) {
	u.Helper()
	var candidates, want, got [][]float64
	marked := 0
	for _, row := range u.exported() {
		if row["status"] == "feasible" && ofInterest(mustNumber(row["f"]), mustNumber(row["reach"])) {
			candidates = append(candidates, []float64{mustNumber(row["f"]), mustNumber(row["reach"]), mustNumber(row["x"]), mustNumber(row["y"])})
		}
		marked += strings.Count(row["front"], "true")
	}
	for _, p := range candidates {
		if !slices.ContainsFunc(candidates, func(q []float64) bool { return q[0] <= p[0] && q[1] >= p[1] && (q[0] < p[0] || q[1] > p[1]) }) {
			want = append(want, p)
		}
	}
	slices.SortFunc(want, slices.Compare)
	for _, d := range r.Front {
		got = append(got, []float64{d.Outputs["f"], d.Outputs["reach"], d.Variables["x"].(float64), d.Variables["y"].(float64)})
	}
	isInOrder := slices.IsSortedFunc(got, func(p, q []float64) int { return cmp.Compare(p[0], q[0]) })
	slices.SortFunc(got, slices.Compare) // since mirror images tie
	if !isInOrder || len(want) < 2 || marked != len(want) || !slices.EqualFunc(got, want, slices.Equal) || r.StatusName != "front_found" {
		u.Errorf("%s with the front %v, and %d marked; want %v", r.StatusName, got, marked, want)
	}
}

func anywhere(_, _ float64) bool { return true }

func TestTwoGoalsGiveAFront(t *testing.T) {
	u := newUser(t)
	u.setUpFront("-trouble crash -above 2.9", "")
	r := u.solve(0, "--maxfev", "40")
	u.expectTheFront(r, anywhere)
	u.expectAllPaidOnce(r)
	last := r.Front[len(r.Front)-1]
	u.near([]float64{r.Front[0].Outputs["f"], last.Outputs["reach"]}, 0.2, 0.5, 10)
	if f := r.Outputs["f"].(float64); r.Fun != nil || f < 1 || f > 5 {
		t.Errorf("the knee is %+v", r)
	}
	for _, d := range r.Front {
		var x, y float64
		must(fmt.Sscan(string(must(os.ReadFile(d.Folder+"/deck.in"))), &x, &y))
		u.near(d.X, 0, x, y)
	}
	stdout, _ := u.run(0, "run", "--maxfev", "40")
	u.expect(squeezed(stdout), fmt.Sprintf("The front has %d designs", len(r.Front)), "design f reach x y c evaluation\n m mm\n",
		fmt.Sprintf("A least f %.5g ", r.Front[0].Outputs["f"]), fmt.Sprintf("knee %.5g ", r.Outputs["f"]), fmt.Sprintf("G most reach %.5g ", last.Outputs["f"]))

	if strings.Contains(stdout, "Points on the front") {
		t.Errorf("the front is counted twice in\n%s", stdout)
	}

	page, _ := u.run(0, "report", "-o", "-")
	u.expect(chartOf(page, "reach against f"), "reach (m), more is better", "f, less is better", `class="front" d="M`, ">G<", ">9<")
	u.expect(chartOf(page, "y"), "y along the front", `class="front" d="M`)
	if bad := regexp.MustCompile(`NaN|Inf|ZgotmplZ`).FindString(page); bad != "" {
		t.Errorf("the page has %s", bad)
	}
	// The journal alone is what another language leaves.
	u.write("alone.csv", u.read("problem.fdfs/journal.csv"))
	u.expect(first(u.run(0, "report", "alone.csv", "-o", "-")), "f2 against f1", fmt.Sprintf("The front has %d designs", len(r.Front)))
}

func TestGoalsComeAndGoWithoutLoss(t *testing.T) {
	u := newUser(t)
	u.setUpFront("", "")
	const single, double = "reach = { ", "reach = { goal = 'maximize', "
	u.edit("problem.toml", double, single)
	before := u.solve(0)
	u.edit("problem.toml", single, double)
	r := u.solve(0, "--maxfev", "20", "--workers", "3")
	u.expectTheFront(r, anywhere)
	if r.Total != before.Total+20 || r.Front[0].Outputs["f"] > *before.Fun {
		t.Errorf("%+v after %+v", r, before)
	}
	// Another order is the same question, whose budget is spent.
	u.edit("problem.toml", "c = { upper = 0 }", "")
	u.edit("problem.toml", "[outputs]", "[outputs]\nc = { upper = 0 }")
	u.expectTheFront(u.solve(0, "--maxfev", "20"), anywhere)

	u.edit("problem.toml", double, double+"worst = 8, ")
	u.edit("problem.toml", "'minimize'", "'minimize', upper = 6")
	u.expectTheFront(u.solve(0, "--maxfev", "10"), func(_, reach float64) bool { return reach >= 8 })
	u.expectTheFront(u.solve(0, "--maxfev", "5", "--f-worst", "5,7"), func(f, reach float64) bool { return f <= 5 && reach >= 7 })

	u.edit("problem.toml", double, single+"lower = 8, ")
	r = u.solve(0)
	u.near(r.X, 1e-3, 0, 1)
	u.expect(r.stderr, "the worst value of reach is not used")
	u.expectAllPaidOnce(r)
	if r.Front != nil {
		t.Errorf("%+v", r)
	}
}

func TestNoFeasibleDesignIsNoFront(t *testing.T) {
	u := newUser(t)
	u.setUpFront("", "")
	u.edit("problem.toml", "upper = 0", "upper = -20")
	u.expect(first(u.run(1, "run", "--maxfev", "8", "--json")), `"front":[]`, `"success":false`)
	u.expect(first(u.run(1, "run", "--maxfev", "8")), "VIOLATED")
	u.expect(first(u.run(0, "report", "-o", "-")), "largest violation")
	_, stderr := u.run(2, "run", "--f-target", "1")
	u.expect(stderr, "f_target has no meaning for several objectives")
	_, stderr = u.run(2, "run", "--f-worst", "1")
	u.expect(stderr, "1 value for 2 objectives")
}

func TestANomadFileWithSeveralObjectives(t *testing.T) {
	u := newUser(t)
	u.write("param.txt", "DIMENSION 2\nBB_EXE '$simulator $-style $bare'\nBB_OUTPUT_TYPE OBJ OBJ\nX0 * 0\nLOWER_BOUND * -3\nUPPER_BOUND * 3\nMAX_BB_EVAL 20\nF_TARGET 0\n")
	r := u.solve(0, "param.txt")
	u.expect(r.stderr, "cannot follow this value of F_TARGET")
	for i, d := range r.Front {
		u.near([]float64{d.Outputs["f2"]}, 1e-12, d.X[0]+d.X[1]-2)
		if i > 0 && !(d.Outputs["f1"] >= r.Front[i-1].Outputs["f1"] && d.Outputs["f2"] <= r.Front[i-1].Outputs["f2"]) {
			t.Errorf("%+v", r.Front)
		}
	}
	if len(r.Front) < 3 {
		t.Errorf("%+v", r)
	}
}
