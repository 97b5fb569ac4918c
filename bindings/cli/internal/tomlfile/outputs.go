package tomlfile

import (
	"cmp"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/text"
)

const (
	mostValues   = 100_000
	lastPosition = 1 << 30
)

var goals = map[string]problem.Goal{
	"minimize": problem.Minimize, "minimise": problem.Minimize, "maximize": problem.Maximize, "maximise": problem.Maximize,
	"fit": problem.Fit, "ignore": problem.NoGoal,
}

func readOutputs(root table, p *problem.Problem) {
	all := root.table("outputs", "[outputs]")
	var objective problem.Output
	for _, name := range all.names() {
		o := readOutput(all.table(name, `{ goal = "minimize" } or { upper = 10 }`), name, p.Folder)
		if o.Goal != problem.NoGoal {
			if objective.Goal != problem.NoGoal && o.IsObjective() != objective.IsObjective() {
				all.fail(name, "%s and %s both have a goal, and a fit cannot be traded against another; give one limits, or write the misfit as an expression", objective.Name, name)
			}
			objective = o
		}
		p.Outputs = append(p.Outputs, o)
	}
	if objective.Goal == problem.NoGoal {
		root.fail("outputs", `there is no objective; give one of the [outputs] a goal, as in cost = { goal = "minimize" }`)
	}
	readWorst(root, p)
	if mistake, ok := errors.AsType[problem.ExpressionError](p.Link()); ok {
		all.table(mistake.Output, "").fail("expression", "%w", mistake)
	}
}

// readWorst passes over a worst value that is left from a trade-off, so that a goal can be dropped and taken up again.
func readWorst(root table, p *problem.Problem) {
	all, options := root.table("outputs", ""), root.table("options", "")
	if err := p.SetWorst(optionValues(options, "f_worst")); err != nil {
		options.fail("f_worst", "%w", err)
	}
	for i, o := range p.Outputs {
		t := all.table(o.Name, "")
		switch worst := t.number("worst", 0); {
		case !t.has("worst"):
		case !text.Finite(worst):
			t.wrongType("worst", "finite")
		case o.IsObjective() && p.TradeOff() != nil:
			p.Outputs[i].Worst = &worst
		default:
			p.Notify(t.at("worst"), "the worst value of %s is not used, since it is not one of several objectives; a limit is lower or upper", o.Name)
		}
	}
}

func readOutput(t table, name, folder string) problem.Output {
	t.allow("goal", "lower", "upper", "equals", "worst", "unit", "file", "key", "position", "json", "pattern", "column", "expression", "count", "data", "sigma")
	o := problem.Output{Name: name, Unit: t.text("unit"), Limits: readLimits(t), Expression: t.text("expression")}
	written := cmp.Or(t.text("goal"), "ignore")
	goal, known := goals[written]
	o.Goal = goal
	if t.has("data") {
		o.Data = readData(t, folder)
	}
	o.Source = readSource(t, name, max(len(o.Data), 1))
	switch {
	case !known:
		t.fail("goal", "%s", text.Unknown("goal", written, slices.Sorted(maps.Keys(goals))))
	case goal == problem.Fit:
		completeFit(t, &o)
	case t.has("data") || t.has("sigma"):
		t.fail("goal", `%s has data or sigma, which need goal = "fit"`, name)
	case goal != problem.NoGoal && o.Source.Count > 1:
		t.fail("count", `%s is an objective, so it is one value; for the sum of squares of several, write goal = "fit"`, name)
	case goal == problem.NoGoal && t.has("goal") && o.Constrained():
		t.fail("goal", "%s is ignored and has a limit; remove one of the two", name)
	}
	return o
}

func readSource(t table, name string, count int) reading.Source {
	s := reading.Source{
		File: text.Path(t.text("file")), Count: t.whole("count", count, 1, mostValues),
		Position: t.whole("position", 0, -lastPosition, lastPosition), Key: t.text("key"), JSON: t.text("json"), Pattern: t.text("pattern"),
		Column: t.text("column"),
	}
	ways := slices.DeleteFunc([]string{"key", "position", "json", "pattern", "column", "expression"}, func(key string) bool { return !t.has(key) })
	switch {
	case len(ways) == 0:
		s.Key = name
	case len(ways) > 1:
		t.fail(ways[1], "%s has both %s and %s; it is read in one way", name, ways[0], ways[1])
	case ways[0] == "position" && s.Position == 0:
		t.fail("position", "positions count from 1, or from -1 at the end")
	case ways[0] != "position" && t.text(ways[0]) == "":
		t.fail(ways[0], "%s is empty", t.label(ways[0]))
	case ways[0] == "expression" && (s.Count > 1 || t.has("file")):
		t.fail("expression", "%s is an expression, so it is one value and has no file", name)
	case ways[0] == "pattern":
		if _, err := reading.CompilePattern(s.Pattern); err != nil {
			t.fail("pattern", "the pattern of %s: %w", name, err)
		}
	}
	// A file elsewhere would be shared by all evaluations, and could be left from an earlier one.
	if t.has("file") && !filepath.IsLocal(s.File) {
		t.fail("file", "%s must lie within the evaluation's folder", t.label("file"))
	}
	return s
}

// completeFit gives the output its data and sigma for each value.
func completeFit(t table, o *problem.Output) {
	count := o.Source.Count
	if !t.has("data") {
		o.Data = make([]float64, count)
	}
	o.Sigma = []float64{1}
	if t.has("sigma") {
		o.Sigma = t.finiteNumbers("sigma")
	}
	if len(o.Sigma) == 1 {
		o.Sigma = slices.Repeat(o.Sigma, count)
	}
	switch {
	case len(o.Data) != count:
		t.fail("data", "%s has %s, and data for %d", o.Name, text.Count(count, "value"), len(o.Data))
	case len(o.Sigma) != count:
		t.fail("sigma", "%s has %s, and sigma for %d", o.Name, text.Count(count, "value"), len(o.Sigma))
	case slices.Min(o.Sigma) <= 0:
		t.wrongType("sigma", "positive")
	}
}

// readData takes numbers, or the name of a file with a number a line below any headings.
func readData(t table, folder string) []float64 {
	if _, isFile := t.values["data"].(string); !isFile {
		return t.finiteNumbers("data")
	}
	path := text.Beside(folder, t.text("data"))
	content, err := text.ReadLines(path, text.InputLimit)
	if err != nil {
		t.fail("data", "cannot read %s: %w", text.Near(path), err)
	}
	var data []float64
	for i, line := range strings.Split(content, "\n") {
		line, _, _ = strings.Cut(line, "#")
		line = strings.Trim(line, " \t\"")
		value, ok := text.ParseNumber(line)
		isHeading := data == nil && !ok && strings.IndexAny(line, "+-.0123456789") != 0
		switch {
		case line == "" || isHeading:
		case ok && text.Finite(value):
			data = append(data, value)
		default:
			t.note(text.Place{File: text.Near(path), Line: i + 1}.Errorf("%.60q is not one finite number with a decimal point", line))
			return nil
		}
	}
	return data
}
