//go:build linux

package main_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestAnExportServesAsKnownPoints(t *testing.T) {
	top := newUser(t)
	u, next := top.in("first"), top.in("next")
	u.setUp("-trouble crash -above 2.9", "")
	u.edit("problem.toml", `f = { goal = "minimize" }`, "gain = { goal = 'maximize' }")
	before := u.solve(0)
	rows := u.exported()
	u.expectTrueValues(rows)
	if got := fmt.Sprint(len(rows), rows[0]["gain"], rows[0]["status"], rows[0]["failure"]); got != fmt.Sprint(before.Total, "", "failed", "simulator ended with exit status 3") {
		t.Errorf("%s, from %v", got, rows)
	}
	u.expect(first(u.run(0, "export")), "problem.fdfs/evaluations.csv")
	for range 2 {
		u.run(0, "export", "-o", "../next/earlier.csv")
	}

	next.setUp("", "known = 'earlier.csv'")
	next.edit("problem.toml", `f = { goal = "minimize" }`, "gain = { goal = 'maximize' }")
	r := next.solve(anyEnding, "--maxfev", "1")
	next.near(append(r.X, *r.Fun, r.Outputs["product"].(float64)), 1e-5, append(before.X, *before.Fun, before.Outputs["product"].(float64))...)
	next.expect(r.stderr, "earlier.csv:2: this row is not used: gain is empty", fmt.Sprintf("taking %d known points from earlier.csv", before.Total-before.Nfail))
	next.expect(first(next.run(0, "report", "-o", "-")), "known points (", "9.5")
	r = next.solve(0)
	next.expectAllPaidOnce(r)
	for _, row := range rows {
		if row["status"] != "failed" && slices.Contains(next.lines("calls"), row["x"]+" "+row["y"]) {
			t.Errorf("%v was evaluated again", row)
		}
	}
	for _, precious := range []string{"earlier.csv", "problem.toml", "problem.fdfs/journal.csv"} {
		_, stderr := next.run(2, "export", "-o", precious)
		next.expect(stderr, "give another name")
	}
}

func TestAMendedRowOfKnownPointsIsForgotten(t *testing.T) {
	u := newUser(t)
	u.setUp("", "known = 'earlier.csv'")
	u.write("earlier.csv", "y,x,f,c\n0,0,-50,-2\n")
	u.near([]float64{*u.solve(anyEnding, "--maxfev", "5").Fun}, 0, -50)
	u.edit("earlier.csv", "-50", "5")
	r := u.solve(0)
	u.near(r.X, 1e-4, 0.5, 1.5)
	u.expectAllPaidOnce(r)
}

func TestNoNameBecomesAFormula(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.edit("problem.toml", "x = {", `'=cmd|"/c calc"!A1' = {`)
	u.edit("deck.in", "{{x}}", `{{=cmd|"/c calc"!A1}}`)
	u.edit("problem.toml", usualOutputs, "'-f' = { goal = 'minimize', key = 'f' }\n'a;@SUM(1)' = { upper = 0, key = 'c' }\nstatus = { key = 'product' }")
	before := u.solve(1, "--maxfev", "5")
	table := first(u.run(0, "export", "-o", "-"))
	u.expect(table, `evaluation,"'=cmd|""/c calc""!A1",y,'-f,a;'@SUM(1),status,fdfs_status,failure,seconds,ended`+"\n1,3,-1,13,0,-3,feasible,,")

	u.write("earlier.csv", table)
	u.write("problem.toml", "known = 'earlier.csv'\n"+u.read("problem.toml"))
	r := u.solve(1, "--maxfev", "1", "--fresh")
	u.expect(r.stderr, "taking 5 known points")
	if *r.Fun > *before.Fun {
		t.Errorf("%+v after %+v", r, before)
	}
}

func TestColumnsAndExpressions(t *testing.T) {
	u := newUser(t)
	u.setUp("-style table", "")
	u.edit("problem.toml", usualVariables, usualVariables+"\nslack = { start = 1, lower = 0, upper = 2 }")
	u.edit("problem.toml", usualOutputs, `cost = { goal = "minimize", expression = "2 * half + slack" }
half = { expression = "'the f' / 2" }
"the f" = { column = "f" }
c = { column = "c", upper = 0 }
steps = { column = "step", count = 2 }`)
	u.expect(first(u.run(0, "check")), "from 2 * half + slack", "from column f of stdout", "used in an expression")
	r := u.solve(0)
	u.near(append(r.X, *r.Fun, r.Outputs["half"].(float64)), 1e-4, 0.5, 1.5, 0, 0.5, 0.25)
	u.expect(fmt.Sprint(r.Outputs["steps"]), "[1 2]")

	u.edit("problem.toml", `column = "f"`, `column = "g"`)
	_, stderr := u.run(1, "check")
	u.expect(stderr, "cannot read the f from column g of stdout: no header has that name")
}

func TestValuesAreSentInPlainDigits(t *testing.T) {
	u := newUser(t)
	u.write("problem.toml", `command = ["echo", "f = 1", "{{small}}", "{{large}}", "{{absurd}}", "{{whole}}", 9007199254740993]
[variables]
small = { start = 5e-5 }
large = { start = -2e19 }
absurd = { start = 1e-200 }
whole = { start = 3e18, integer = true }
[outputs]
f = { goal = "minimize" }
`)
	stdout, _ := u.run(0, "check")
	u.expect(strings.Join(strings.Fields(stdout), " "), `"f = 1" 0.00005 -20000000000000000000.0 1.0e-200 3000000000000000000 9007199254740993`)
}

// Such a value would count under a later question.
func TestNothingIsReadFromALogThatWasCut(t *testing.T) {
	u := newUser(t)
	u.write("model", "#!/bin/sh\necho f = 1 > out.txt\nprintf '%1020s123456\\n' 'g = '\n")
	u.write("problem.toml", "command = ['./model', '{{x}}']\noutput_limit = 0.0009765625\n[variables]\nx = { start = 1 }\n[outputs]\nf = { goal = 'minimize', file = 'out.txt' }\ng = {}\n")
	if r := u.solve(1, "--maxfev", "1"); r.Outputs["g"] != nil || r.Nfail != 0 {
		t.Errorf("%+v", r)
	}
}
