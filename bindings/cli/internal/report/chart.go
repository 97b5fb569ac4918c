package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// The geometry of a chart, in the pixels of its picture.
const (
	narrowWidth, narrowHeight = 270, 160
	wideWidth, wideHeight     = 550, 230
	leftMargin, rightMargin   = 56, 10
	topMargin, bottomMargin   = 8, 22
)

// quantity is something that each point has a value of.
type quantity struct {
	name, unit string
	limits     problem.Limits
	of         func(history.Point) float64
	// converges says that the values matter over several orders of magnitude, if they span them.
	converges bool
}

// chart shows a quantity against the number of the evaluation. Its paths hold only numbers.
type chart struct {
	Name, Unit, Limits       string
	Logarithmic              bool
	Width, Height            int
	Left, Right, Top, Bottom float64
	XTicks, YTicks           []tick
	LimitLines               []float64
	// The first four paths are dots, and Best is the value at the best point so far.
	Feasible, Infeasible, Failed, Incomplete, Best string
}

type tick struct {
	At    float64
	Label string
}

func (d *drawing) chartOf(q quantity, wide bool) chart {
	c := chart{Name: q.name, Unit: q.unit, Limits: q.limits.String(), Width: narrowWidth, Height: narrowHeight, Left: leftMargin, Top: topMargin}
	if wide {
		c.Width, c.Height = wideWidth, wideHeight
	}
	c.Right, c.Bottom = float64(c.Width-rightMargin), float64(c.Height-bottomMargin)
	values, leading := make([]float64, len(d.points)), make([]float64, len(d.points))
	for i, p := range d.points {
		values[i], leading[i] = q.of(p), math.NaN()
		if d.leaders[i] >= 0 {
			leading[i] = values[d.leaders[i]]
		}
	}
	x := axis{low: 0, high: float64(len(values) + 1), from: c.Left, to: c.Right, whole: true}
	y := verticalAxis(values, leading, q)
	y.from, y.to = c.Bottom, c.Top
	c.XTicks, c.Logarithmic = x.ticks(), y.logarithmic
	if slices.ContainsFunc(values, text.Finite) {
		c.YTicks = y.ticks()
	}
	for _, limit := range slices.Compact([]float64{q.limits.Lower, q.limits.Upper}) {
		if limit >= y.low && limit <= y.high {
			c.LimitLines = append(c.LimitLines, y.place(limit))
		}
	}

	var feasible, infeasible, failed, incomplete dots
	var best strings.Builder
	level := math.NaN()
	for i, p := range d.points {
		at := x.place(float64(i + 1))
		switch {
		case math.IsNaN(values[i]) && p.Failure != "":
			failed.add(at, c.Top)
		case math.IsNaN(values[i]):
		case p.Failure != "":
			failed.add(at, y.place(values[i]))
		case p.Incomplete:
			incomplete.add(at, y.place(values[i]))
		case d.Feasible(p):
			feasible.add(at, y.place(values[i]))
		default:
			infeasible.add(at, y.place(values[i]))
		}
		switch now := y.place(leading[i]); {
		case math.IsNaN(now) || now == level:
		case best.Len() == 0:
			fmt.Fprintf(&best, "M%g %g", at, now)
			level = now
		default:
			fmt.Fprintf(&best, "H%gV%g", at, now)
			level = now
		}
	}
	if best.Len() > 0 {
		fmt.Fprintf(&best, "H%g", c.Right)
	}
	c.Feasible, c.Infeasible, c.Failed, c.Best = feasible.path.String(), infeasible.path.String(), failed.path.String(), best.String()
	c.Incomplete = incomplete.path.String()
	return c
}

// dots draws one of those that would cover each other, so that a long run makes no larger a page.
type dots struct {
	path  strings.Builder
	taken map[[2]int]bool
}

func (d *dots) add(x, y float64) {
	const spacing = 2
	if d.taken == nil {
		d.taken = map[[2]int]bool{}
	}
	if cell := [2]int{int(x / spacing), int(y / spacing)}; !d.taken[cell] {
		d.taken[cell] = true
		fmt.Fprintf(&d.path, "M%g %gh0", x, y)
	}
}

// verticalAxis spans the best points and the bulk of the others, so that one wild trial does not
// flatten the chart. What lies beyond is drawn at the edge.
func verticalAxis(values, leading []float64, q quantity) axis {
	const wildShare, padding = 0.05, 0.06
	// An axis is logarithmic if a converging quantity spans the first of these factors, or the bulk
	// of a positive one the second.
	const convergingSpan, bulkSpan = 1e3, 1e2
	notFinite := func(v float64) bool { return !text.Finite(v) }
	all := slices.DeleteFunc(slices.Sorted(slices.Values(values)), notFinite)
	if len(all) == 0 {
		return axis{low: 0, high: 1}
	}
	positive := slices.DeleteFunc(slices.Clone(all), func(v float64) bool { return v <= 0 })
	wild := int(math.Round(wildShare * float64(len(all))))
	convergesWidely := q.converges && all[0] >= 0 && len(positive) > 0 && positive[len(positive)-1] > convergingSpan*positive[0]
	// A value that closes in on a limit of zero spans decades too, but they say nothing.
	spansDecades := all[0] > 0 && all[len(all)-1-wild] > bulkSpan*all[wild] && q.limits.Lower != 0 && q.limits.Upper != 0
	if convergesWidely || spansDecades {
		return axis{low: positive[0] / 2, high: positive[len(positive)-1] * 2, logarithmic: true}
	}
	shown := append(slices.DeleteFunc(slices.Clone(leading), notFinite), all[wild], all[len(all)-1-wild])
	low, high := slices.Min(shown), slices.Max(shown)
	// Whatever is no further off than the span itself is worth its room.
	reach := high - low
	if reach == 0 {
		reach = max(all[len(all)-1]-all[0], math.Abs(low), 1)
	}
	for _, value := range append(all, q.limits.Lower, q.limits.Upper) {
		if value >= low-reach && value <= high+reach {
			shown = append(shown, value)
		}
	}
	low, high = slices.Min(shown), slices.Max(shown)
	margin := padding * (high - low)
	if margin == 0 {
		margin = padding * reach
	}
	return axis{low: low - margin, high: high + margin}
}
