//go:build linux

package main_test

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

func TestNamesStayText(t *testing.T) {
	u := newUser(t)
	const name, unit = `</svg><script>alert("x")</script>; $(touch made) é`, `"><img src=x onerror=alert(1)>`
	u.setUp("-trouble crash -above 2.9", "")
	u.edit("problem.toml", "x = {", "'"+name+"' = {")
	u.edit("problem.toml", `"mm"`, "'"+unit+"'")
	u.edit("problem.toml", "c = {", "'<i>c' = { key = 'c',")
	u.edit("deck.in", "{{x}}", "{{"+name+"}}")
	u.near([]float64{u.solve(0).Variables[name].(float64)}, 1e-3, 0.5)

	u.write("problem.toml", "half = edited")
	stdout, _ := u.run(0, "report")
	page := u.read(strings.TrimSpace(stdout))
	u.expect(html.UnescapeString(page), name, unit, "<i>c", "Convergence", "Variables", "Constraints", "exit status 3", "evaluations/00001")
	if bad := regexp.MustCompile(`<script|<img|<i>|<link|href=|url\(|NaN|Inf|ZgotmplZ`).FindString(page); bad != "" {
		t.Errorf("the page has %s", bad)
	}
	for _, charted := range []string{"f", name, "y", "<i>c"} {
		chart := regexp.MustCompile(`(?s)<b>` + regexp.QuoteMeta(charted) + `</b>.*?</figure>`).FindString(html.UnescapeString(page))
		u.expect(chart, `class="best" d="M`, `class="feasible" d="M`, `class="failed" d="M`)
	}
	u.run(2, "report", "-o", "deck.in")
}

func TestAReportPassesOverATornRecord(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.solve(1, "--maxfev", "5")
	for _, name := range []string{"problem.fdfs/journal.csv", "problem.fdfs/evaluations.jsonl"} {
		u.write(name, u.read(name)+u.lines(name)[len(u.lines(name))-1][:12])
	}
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(page, "5 evaluations")
	u.near([]float64{u.solve(0).Outputs["product"].(float64)}, 1e-4, 0.75)
}
