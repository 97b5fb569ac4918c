package tomlfile

import (
	"math"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// largestStep is the engine's limit on granularity, and on a value of a list.
const largestStep = 1e100

func readVariables(root table, p *problem.Problem) {
	all := root.table("variables", "[variables]")
	names := all.names()
	if len(names) == 0 {
		root.fail("variables", "there are no variables; add [variables] with a line such as x = { start = 1 }")
	}
	if err := core.CheckSize(len(names), 0); err != nil {
		root.fail("variables", "%w", err)
		return
	}
	// The engine's own options for grids and scales give the defaults of each variable.
	options := root.table("options", "")
	whole, steps := forEach(options, "integrality", p.Options.Integrality, len(names)), forEach(options, "granularity", p.Options.Granularity, len(names))
	logs := forEach(options, "log_scale", p.Options.LogScale, len(names))
	if options.has("categorical") {
		options.fail("categorical", `categorical is not set here; give each such variable its labels, as in steel = { choices = ["S235", "S355"] }`)
	}
	for i, name := range names {
		t := all.table(name, "{ start = 1, lower = 0, upper = 10 }")
		t.allow("start", "lower", "upper", "integer", "step", "values", "choices", "scale", "when", "unit")
		v := problem.Variable{Name: name, Unit: t.text("unit"), When: readConditions(t)}
		if t.has("choices") {
			readChoice(t, &v)
		} else {
			v.Limits, v.Start, v.Log = readLimits(t), t.number("start", math.NaN()), readScale(t, logs[i])
			readGrid(t, &v, whole[i], steps[i])
		}
		if root.err != nil {
			return
		}
		root.note(p.AddVariable(v, all.at(name)))
	}
	checkConditions(all, p.Model)
}

// readGrid takes what the options say of the variable.
func readGrid(t table, v *problem.Variable, whole bool, step float64) {
	if t.has("values") {
		readValues(t, v)
		return
	}
	v.Step = t.positive("step", step, largestStep)
	if t.flag("integer") || whole && !t.has("integer") {
		if v.Step != math.Trunc(v.Step) {
			t.fail("step", "%s is an integer, and its step %g is not", v.Name, v.Step)
		}
		v.Step = max(v.Step, 1)
	}
}

func forEach[T any](options table, name string, values []T, n int) []T {
	switch len(values) {
	case n:
		return values
	case 1:
		return slices.Repeat(values, n)
	case 0:
	default:
		options.fail(name, "%s has %d values for %s", name, len(values), text.Count(n, "variable"))
	}
	return make([]T, n)
}

func readLimits(t table) problem.Limits {
	limits := problem.Limits{Lower: t.number("lower", math.Inf(-1)), Upper: t.number("upper", math.Inf(1))}
	if t.has("equals") {
		if t.has("lower") || t.has("upper") {
			t.fail("equals", "%s has both equals and a limit", t.name)
		}
		limits.Lower = t.number("equals", 0)
		limits.Upper = limits.Lower
	}
	if err := limits.Check(); err != nil {
		t.fail("lower", "%s: %w", t.name, err)
	}
	return limits
}

func readLinear(root table, p *problem.Problem) {
	const example = "{ sum = { x = 1, y = 2 }, upper = 10 }"
	all, variables := root.table("linear", "[linear]"), p.Names()
	for _, name := range all.names() {
		t := all.table(name, example)
		t.allow("sum", "lower", "upper", "equals")
		row := problem.Linear{Name: name, Coefficients: make([]float64, len(variables)), Limits: readLimits(t)}
		sum := t.table("sum", "{ x = 1, y = 2 }")
		for _, variable := range sum.keys() {
			i, coefficient := slices.Index(variables, variable), sum.number(variable, 0)
			switch {
			case i < 0:
				sum.fail(variable, "%s", text.Unknown("variable", variable, variables))
			case p.Variables[i].IsChoice():
				sum.fail(variable, "%s is a choice, and has no number to put in the linear constraint %s", variable, name)
			case !text.Finite(coefficient):
				sum.wrongType(variable, "finite")
			default:
				row.Coefficients[i] = coefficient
			}
		}
		if len(sum.values) == 0 || row.Limits == problem.Unlimited {
			all.fail(name, "%s needs a sum and a limit, as in %s", t.name, example)
		}
		p.Linear = append(p.Linear, row)
	}
}
