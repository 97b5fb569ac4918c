package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// exclude refuses the keys that have no meaning beside another.
func exclude(t table, key, reason string, others ...string) {
	for _, other := range others {
		if t.has(other) {
			t.fail(other, "%s has both %s and %s; %s", t.name, key, other, reason)
		}
	}
}

// readLabels takes whole numbers and flags as they are written. A fraction has many spellings, and
// the parser keeps none.
func readLabels(t table, key string) (labels []string) {
	for _, entry := range t.list(key) {
		switch entry.(type) {
		case string, int64, bool:
		default:
			t.fail(key, "%s has %.40v, which is no label; put it in quotes", t.label(key), fmt.Sprint(entry))
		}
		label := fmt.Sprint(entry)
		t.checkEncoding(key, label)
		if label == "" || label != strings.TrimSpace(label) || strings.ContainsFunc(label, unicode.IsControl) {
			t.fail(key, "%.60q cannot be a label of %s: it is empty, or has control characters or spaces at its ends", label, t.label(key))
		}
		labels = append(labels, label)
	}
	return labels
}

// sortedOnce refuses a list that is empty, too long or has a repeat.
func sortedOnce[T cmp.Ordered](t table, key string, list []T, most int) []T {
	sorted := slices.Sorted(slices.Values(list))
	if len(list) == 0 {
		t.fail(key, "%s is empty", t.label(key))
	} else if len(list) > most {
		t.fail(key, "%s has %d entries; the limit is %d", t.label(key), len(list), most)
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			t.fail(key, "%s repeats %#v", t.label(key), sorted[i])
		}
	}
	return sorted
}

func readChoice(t table, v *problem.Variable) {
	exclude(t, "choices", "labels have no order and no size", "values", "lower", "upper", "integer", "step", "scale")
	get[[]any](t, "choices", `a list such as ["steel", "oak"]`)
	v.Choices = readLabels(t, "choices")
	sortedOnce(t, "choices", v.Choices, core.MaxChoiceValues)
	v.Limits, v.Step, v.Start = problem.Limits{Upper: float64(len(v.Choices) - 1)}, 1, 0
	switch start := readLabels(t, "start"); {
	case !t.has("start"):
	case len(start) != 1:
		t.wrongType("start", "one of the choices")
	case !slices.Contains(v.Choices, start[0]):
		t.fail("start", "the start of %s: %s", v.Name, text.Unknown("label", start[0], v.Choices))
	default:
		v.Start = float64(slices.Index(v.Choices, start[0]))
	}
}

// readValues takes them in any order. Bounds select a part of the list.
func readValues(t table, v *problem.Variable) {
	exclude(t, "values", "the list says which values it takes", "integer", "step")
	get[[]any](t, "values", "a list such as [1, 2, 4]")
	if slices.ContainsFunc(t.list("values"), func(entry any) bool { _, isText := entry.(string); return isText }) {
		t.fail("values", "%s must be numbers; for labels, write choices", t.label("values"))
	}
	all := sortedOnce(t, "values", t.finiteNumbers("values"), core.MaxListValues)
	if slices.ContainsFunc(all, func(value float64) bool { return math.Abs(value) > largestStep }) {
		t.fail("values", "%s must be within %g of zero", t.label("values"), largestStep)
	}
	v.Values = slices.DeleteFunc(all, func(value float64) bool { return v.Excess(value) > 0 })
	if len(v.Values) == 0 {
		t.fail("values", "%s has no value within its bounds, %v", v.Name, v.Limits)
		return
	}
	v.Limits, v.Step = problem.Limits{Lower: v.Values[0], Upper: v.Values[len(v.Values)-1]}, 0
}

func readScale(t table, absent bool) (isLog bool) {
	scale, scales := t.text("scale"), []string{"linear", "log"}
	if !t.has("scale") {
		return absent
	}
	if !slices.Contains(scales, scale) {
		t.fail("scale", "%s", text.Unknown("scale", scale, scales))
	}
	return scale == "log"
}

const conditionExample = `{ steel = "S235" } or { steel = ["S235", "S355"] }`

func readConditions(t table) (conditions []problem.Condition) {
	when := t.table("when", conditionExample)
	if t.has("when") && len(when.values) == 0 {
		t.fail("when", "%s is empty; write %s", when.name, conditionExample)
	}
	for _, choice := range when.keys() {
		labels := sortedOnce(when, choice, readLabels(when, choice), core.MaxChoiceValues)
		conditions = append(conditions, problem.Condition{Choice: choice, Labels: labels})
	}
	return conditions
}

// checkConditions follows the variables, since a condition may name a later one.
func checkConditions(all table, m problem.Model) {
	for _, v := range m.Variables {
		when := all.table(v.Name, "").table("when", "")
		for _, c := range v.When {
			if err := checkCondition(m, v.Name, c); err != nil {
				when.fail(c.Choice, "the condition of %s: %w", v.Name, err)
			}
		}
	}
}

func checkCondition(m problem.Model, variable string, c problem.Condition) error {
	i := m.IndexOf(c.Choice)
	switch {
	case i < 0:
		return errors.New(text.Unknown("variable", c.Choice, m.Names()))
	case dependsOn(m, c.Choice, variable, map[string]bool{}):
		return fmt.Errorf("it leads round in a circle, through %s back to itself", c.Choice)
	case !m.Variables[i].IsChoice():
		return fmt.Errorf("%s has no choices, and only a choice can be a condition", c.Choice)
	}
	for _, label := range c.Labels {
		if choices := m.Variables[i].Choices; !slices.Contains(choices, label) {
			return fmt.Errorf("for %s, %s", c.Choice, text.Unknown("label", label, choices))
		}
	}
	return nil
}

func dependsOn(m problem.Model, name, other string, seen map[string]bool) bool {
	i := m.IndexOf(name)
	if name == other || i < 0 || seen[name] {
		return name == other
	}
	seen[name] = true
	return slices.ContainsFunc(m.Variables[i].When, func(c problem.Condition) bool { return dependsOn(m, c.Choice, other, seen) })
}
