package report

import (
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/summary"
	"fdfs/bindings/cli/internal/text"
)

// padding is the room at each end of an axis, as a share of its span.
const padding = 0.06

// quantity is something that each point has a value of, or NaN.
type quantity struct {
	// note follows the name and the unit in a caption.
	name, unit, note string
	// lines are the values at which a limit is drawn. They may be infinite.
	lines []float64
	of    func(history.Point) float64
	// converges says that the values matter over several orders of magnitude, if they span them.
	converges               bool
	isVariable, logarithmic bool
	labels                  []string
}

func limited(name, unit string, limits problem.Limits, of func(history.Point) float64) quantity {
	return quantity{name: name, unit: unit, note: limits.String(), lines: []float64{limits.Lower, limits.Upper}, of: of}
}

func (d *drawing) variable(i int) quantity {
	v := d.Variables[i]
	q := limited(v.Name, v.Unit, v.Limits, func(p history.Point) float64 {
		if !d.IsActive(p.X, i) {
			return math.NaN()
		}
		return p.X[i]
	})
	q.isVariable, q.logarithmic, q.labels = true, v.Log, v.Choices
	if v.IsChoice() {
		q.lines, q.note = nil, ""
	}
	q.note = listed(q.note, summary.Conditions(v))
	return q
}

// output gives one of its values.
func (d *drawing) output(i, j int) quantity {
	o := d.Outputs[i]
	q := limited(o.Label(j), o.Unit, o.Limits, func(p history.Point) float64 {
		if p.Outputs[i] == nil || !d.Usable(p.Outputs[i][j]) {
			return math.NaN()
		}
		return p.Outputs[i][j]
	})
	if o.Worst != nil {
		q.lines = append(q.lines, *o.Worst)
	}
	return q
}

func (q quantity) at(points []history.Point) []float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = q.of(p)
	}
	return values
}

func (q quantity) bracketedUnit() string {
	if q.unit == "" {
		return ""
	}
	return "(" + q.unit + ")"
}

// listed joins the notes that are not empty.
func listed(notes ...string) string {
	return strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), ", ")
}

func finite(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !text.Finite(v) })
}

// axisFor spans the best points and the bulk of the others, so that one wild trial does not
// flatten the chart. What lies beyond is drawn at the edge.
func (q quantity) axisFor(values, best []float64) axis {
	const wildShare = 0.05
	// An axis is logarithmic if a converging quantity spans the first of these factors, or the bulk
	// of a positive one the second.
	const convergingSpan, bulkSpan = 1e3, 1e2
	if len(q.labels) > 0 {
		return axis{low: -0.5, high: float64(len(q.labels)) - 0.5, labels: q.labels}
	}
	all := slices.Sorted(slices.Values(finite(values)))
	if len(all) == 0 {
		return axis{low: 0, high: 1}
	}
	positive := slices.DeleteFunc(slices.Clone(all), func(v float64) bool { return v <= 0 })
	if q.logarithmic {
		return spanning(append(positive, finite(q.lines)...), true)
	}
	wild := int(math.Round(wildShare * float64(len(all))))
	convergesWidely := q.converges && all[0] >= 0 && len(positive) > 0 && positive[len(positive)-1] > convergingSpan*positive[0]
	// A value that closes in on a limit of zero spans decades too, but they say nothing.
	spansDecades := all[0] > 0 && all[len(all)-1-wild] > bulkSpan*all[wild] && !slices.Contains(q.lines, 0)
	if convergesWidely || spansDecades {
		return axis{low: positive[0] / 2, high: positive[len(positive)-1] * 2, logarithmic: true}
	}
	shown := append(finite(best), all[wild], all[len(all)-1-wild])
	low, high := slices.Min(shown), slices.Max(shown)
	// Whatever is no further off than the span itself is worth its room.
	reach := high - low
	if reach == 0 {
		reach = max(all[len(all)-1]-all[0], math.Abs(low), 1)
	}
	for _, value := range append(all, q.lines...) {
		if value >= low-reach && value <= high+reach {
			shown = append(shown, value)
		}
	}
	return spanning(shown, false)
}

// spanning holds all the values, with some room at its ends.
func spanning(values []float64, logarithmic bool) axis {
	low, high := slices.Min(values), slices.Max(values)
	if logarithmic {
		factor := math.Pow(high/low, padding)
		if factor == 1 {
			factor += padding
		}
		return axis{low: low / factor, high: high * factor, logarithmic: true}
	}
	margin := padding * (high - low)
	if margin == 0 {
		margin = padding * max(math.Abs(low), 1)
	}
	return axis{low: low - margin, high: high + margin}
}
