//go:build linux

package main_test

import (
	"html"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const usualSteels = `["S235", "S355x", "6061 T6"]`

// setUpChoices gives a problem that is best with the longest label, at x = 1, y = 2 and temper = 170.
func (u *user) setUpChoices() {
	u.setUp("-steel {{steel}} -temper {{temper}}", "")
	u.edit("problem.toml", usualVariables, `steel = { choices = `+usualSteels+`, start = "S235" }
x = { values = [-3, 0, 1, 4, 6, 8], unit = "in" }
y = { lower = 1e-2, upper = 1e4, scale = "log" }
temper = { lower = 150, upper = 200, when = { steel = "6061 T6" } }`)
	u.edit("problem.toml", "c = { upper = 0 }\n", "")
}

func mustNumber(cell string) float64 { return must(strconv.ParseFloat(cell, 64)) }

// expectTheCalls checks that the export has the labels and the numbers that the simulator was sent.
func (u *user) expectTheCalls() {
	u.Helper()
	rows, calls := u.exported(), u.lines("calls")
	if len(rows) != len(calls) {
		u.Fatalf("%d calls left %d rows", len(calls), len(rows))
	}
	for i, row := range rows {
		call := strings.SplitN(calls[i], " ", 4)
		u.near([]float64{mustNumber(row["x"]), mustNumber(row["y"]), mustNumber(row["temper"])}, 0, mustNumber(call[0]), mustNumber(call[1]), mustNumber(call[2]))
		if row["steel"] != call[3] {
			u.Errorf("the call %q became %v", calls[i], row)
		}
	}
}

// chartOf gives the first figure of a quantity.
func chartOf(page, name string) string {
	return regexp.MustCompile(`(?s)<b>` + regexp.QuoteMeta(name) + `</b>.*?</figure>`).FindString(html.UnescapeString(page))
}

func TestTheFourKindsOfVariable(t *testing.T) {
	u := newUser(t)
	u.setUpChoices()
	u.expect(squeezed(first(u.run(0, "check"))), "steel S235\n", "x 1 in\n", "y 10.0\n", "temper 175.0 held at its start; it counts when steel is 6061 T6")
	u.write("calls", "")
	u.expect(squeezed(first(u.run(1, "run", "--maxfev", "1"))), "steel S235 3 choices\n", "x 1 in 6 values, -3 to 8\n", "temper - 150 to 200 not used")
	r := u.solve(0)
	u.near(r.X, 1e-2, 2, 1, 2, 170)
	if r.Variables["steel"] != "6061 T6" || len(r.Active) > 0 {
		t.Errorf("%+v", r)
	}
	u.expectAllPaidOnce(r)
	u.expectTheCalls()
	for _, row := range u.exported() {
		if row["steel"] != "6061 T6" && row["temper"] != "175" || !slices.Contains(strings.Fields("-3 0 1 4 6 8"), row["x"]) {
			t.Errorf("evaluated %v", row)
		}
	}
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(chartOf(page, "steel"), ">S235<", ">6061 T6<")
	u.expect(chartOf(page, "y"), "log scale", ">0.01<", ">100<")
}

func TestAListMayChangeBetweenRuns(t *testing.T) {
	u := newUser(t)
	u.setUpChoices()
	before := u.solve(0)
	again := func(old, new, steel string, fun float64) result {
		u.Helper()
		u.edit("problem.toml", old, new)
		r := u.solve(0)
		u.expect(r.Variables["steel"].(string), steel)
		u.near([]float64{*r.Fun}, 1e-4, fun)
		u.expectAllPaidOnce(r)
		u.expectTheCalls()
		return r
	}
	if r := again(usualSteels, `["6061 T6", "S235", "S355x"]`, "6061 T6", -0.7); r.Nfev != r.Total || *r.Fun > *before.Fun {
		t.Errorf("another order is another question: %+v", r)
	}
	again(`["6061 T6",`, `["stainless", "6061 T6",`, "stainless", -0.9)
	again("lower = 150", "start = 160, lower = 150", "stainless", -0.9)
	u.expect(again(`["stainless", `, "[", "6061 T6", -0.7).stderr, "had a label that the problem no longer lists")
	u.expect(first(u.run(0, "report", "-o", "-")), ">stainless<")
	// The journal then has another variable's values, some negative, in the column of the choice.
	const list = "x = { values = [-3, 0, 1, 4, 6, 8], unit = \"in\" }\n"
	u.edit("problem.toml", list, "")
	again("[variables]\n", "[variables]\n"+list, "6061 T6", -0.7)
	again("0, 1, 4", "4, 0", "6061 T6", 0.3)
	again("4, 0", "4, 0, 1.5", "6061 T6", -0.45)
}

func TestLabelsStayText(t *testing.T) {
	const label = `=cmd|' /C "x"'!A0, <script>{{x}}</script>; $(touch made) é`
	top := newUser(t)
	u := top.in("first")
	u.setUpChoices()
	u.edit("problem.toml", `"S355x"`, "'''"+label+"'''")
	u.edit("deck.in", "{{ y }}", "{{ y }} {{steel}}")
	r := u.solve(0)
	u.expect(r.Variables["steel"].(string), label)
	u.expect(u.read("calls"), " "+label+"\n")
	u.expect(string(must(os.ReadFile(r.Folder+"/deck.in"))), label)
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(chartOf(page, "steel"), label)
	if strings.Contains(page, "<script") || slices.ContainsFunc(u.exported(), func(row map[string]string) bool { return row["steel"][0] == '=' }) {
		t.Error("the label is live in the report or in the export")
	}

	// The export serves as known points, with the labels in another order and a row that has none of them.
	other := top.in("second")
	other.write("problem.toml", "known = 'earlier.csv'\n"+u.read("problem.toml"))
	other.edit("problem.toml", `["S235", `, `["oak", "S235", `)
	other.write("deck.in", u.read("deck.in"))
	other.write("earlier.csv", first(u.run(0, "export", "-o", "-"))+"0,S236,1,2,175,-99,2,,,,\n0,oak,1,2,,-0.3,2,,,,\n")
	known := other.solve(anyEnding, "--maxfev", "1")
	u.expect(known.stderr, `unknown label "S236"; the nearest is "S235"`, "taking "+strconv.Itoa(r.Total+1)+" known points")
	u.expect(known.Variables["steel"].(string), label)
	u.near([]float64{*known.Fun}, 1e-6, *r.Fun)
}

func TestWholeNumbersMayBecomeLabels(t *testing.T) {
	u := newUser(t)
	u.setUpChoices()
	u.edit("problem.toml", `, when = { steel = "6061 T6" }`, "")
	const whole = "lower = 9, upper = 11, integer = true"
	u.edit("problem.toml", "choices = "+usualSteels+`, start = "S235"`, whole)
	u.solve(1, "--maxfev", "6")
	u.edit("problem.toml", whole, "choices = [100, 10, 9]")
	u.solve(1, "--maxfev", "6")
	u.expectTheCalls()
	u.edit("problem.toml", "choices = [100, 10, 9]", "values = [9, 10, 100]")
	u.expectAllPaidOnce(u.solve(1, "--maxfev", "3"))
	u.expectTheCalls()
}

func TestAChoiceMayTakeThePlaceOfAConstant(t *testing.T) {
	u := newUser(t)
	u.setUpChoices()
	whole := u.read("problem.toml")
	u.deleteLines("problem.toml", func(line string) bool { return strings.HasPrefix(line, "steel") || strings.HasPrefix(line, "temper") })
	u.edit("problem.toml", `"{{steel}}", "-temper", "{{temper}}"`, `"S235", "-temper", "175"`)
	before := u.solve(0)
	u.write("problem.toml", whole)
	recorded := u.read(record)
	_, stderr := u.run(2, "run")
	u.expect(stderr+u.read(record), "the list of variables", "--trust-journal", recorded)
	r := u.solve(0, "--trust-journal")
	u.expect(r.stderr, "resuming from "+strconv.Itoa(before.Total), "taken to have had steel = S235")
	u.near(r.X, 1e-2, 2, 1, 2, 170)
	u.expectAllPaidOnce(r)
	u.expectTheCalls()
}
