package tomlfile

import (
	"math"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// largestStep is the engine's limit on granularity.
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
	// The engine's own options for grids give the defaults of each variable.
	options := root.table("options", "")
	whole, steps := forEach(options, "integrality", p.Options.Integrality, len(names)), forEach(options, "granularity", p.Options.Granularity, len(names))
	for i, name := range names {
		t := all.table(name, "{ start = 1, lower = 0, upper = 10 }")
		t.allow("start", "lower", "upper", "integer", "step", "unit")
		v := problem.Variable{
			Name: name, Unit: t.text("unit"), Limits: readLimits(t),
			Start: t.number("start", math.NaN()), Step: t.positive("step", steps[i], largestStep),
		}
		if t.flag("integer") || whole[i] && !t.has("integer") {
			if v.Step != math.Trunc(v.Step) {
				t.fail("step", "%s is an integer, and its step %g is not", name, v.Step)
			}
			v.Step = max(v.Step, 1)
		}
		root.note(p.AddVariable(v, all.at(name)))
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
