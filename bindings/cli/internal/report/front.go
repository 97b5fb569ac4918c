package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/summary"
	"fdfs/bindings/cli/internal/text"
)

// mostTips bounds the points of a chart that tell their design, since each has its own text.
const mostTips = 400

// tradeOff draws the front for each pair of objectives.
func (d *drawing) tradeOff(front []summary.FrontDesign) section {
	s := section{Title: "Trade-off", size: tall, Legend: []key{{"front", "on the front"}, {"feasible faint", "feasible, but not on it"}, {"infeasible faint", "infeasible"}}}
	s.Explanation = "No evaluated design beats those on the front. Rest the pointer on one to see its variables."
	objectives := d.TradeOff()
	if len(objectives) == 2 {
		s.size = large
	} else {
		s.Explanation += " A design that looks beaten in one pair is better in another objective."
	}
	for k, i := range objectives {
		for _, j := range objectives[k+1:] {
			s.Charts = append(s.Charts, d.pair(s.size, i, j, front))
		}
	}
	return s
}

// objectiveAxis spans the front, and has a title that says which way is better.
func (d *drawing) objectiveAxis(output int) axis {
	const decadesSpan = 1e2
	q := d.output(output, 0)
	values := q.at(d.Front)
	a := spanning(values, slices.Min(values) > 0 && slices.Max(values) > decadesSpan*slices.Min(values) && isEvenInDecades(values))
	a.title = strings.TrimSpace(q.name + " " + q.bracketedUnit())
	return a
}

// isEvenInDecades reports whether the median of positive values is nearer the middle of a logarithmic axis
// than that of a linear one. An end of the front that closes in on zero spans decades too.
func isEvenInDecades(values []float64) bool {
	low, median, high := slices.Min(values), slices.Sorted(slices.Values(values))[len(values)/2], slices.Max(values)
	return math.Abs(math.Log(median/low)/math.Log(high/low)-0.5) < math.Abs((median-low)/(high-low)-0.5)
}

func (d *drawing) pair(s size, first, second int, front []summary.FrontDesign) chart {
	across, up, x, y := d.output(first, 0), d.output(second, 0), d.objectiveAxis(first), d.objectiveAxis(second)
	better := map[problem.Goal]string{problem.Minimize: ", less is better", problem.Maximize: ", more is better"}
	x.title, y.title = x.title+better[d.Outputs[first].Goal], y.title+better[d.Outputs[second].Goal]
	c := newChart(s, x, y)
	c.Name = up.name + " against " + across.name
	c.Description = c.Name
	if x.logarithmic || y.logarithmic {
		c.Note = "log scale"
	}
	c.drawLimits(across.lines, up.lines)
	cloud := dots{}
	for _, p := range d.points {
		if p.Valued() && x.holds(across.of(p)) && y.holds(up.of(p)) {
			cloud.add(d.Class(p), c.x.place(across.of(p)), c.y.place(up.of(p)))
		}
	}
	for _, class := range classes {
		c.draw(class+" faint", cloud.path(class))
	}
	d.drawFront(&c, across, up, front, d.tip)
	// The letters stand on the better side, where the front leaves room.
	for i := range c.Marks {
		c.Marks[i].DX = letterAside
		if d.Outputs[first].Goal == problem.Minimize {
			c.Marks[i].DX = -letterAside
		}
		if d.Outputs[second].Goal == problem.Minimize {
			c.Marks[i].DY = letterBelow
		}
	}
	return c
}

// drawFront marks the designs of the table, and any others that have a tip.
func (d *drawing) drawFront(c *chart, across, up quantity, front []summary.FrontDesign, tip func(summary.FrontDesign) string) {
	cloud := dots{}
	var lettered []mark
	for _, design := range front {
		m := mark{X: c.x.place(across.of(design.Point)), Y: c.y.place(up.of(design.Point)), Letter: design.Mark, DY: letterAbove}
		if math.IsNaN(m.Y) {
			continue
		}
		isDrawn := cloud.add("front", m.X, m.Y)
		if tip != nil {
			m.Tip = tip(design)
		}
		if m.Letter != "" {
			lettered = append(lettered, m)
		} else if isDrawn && m.Tip != "" && len(front) <= mostTips {
			c.Marks = append(c.Marks, m)
		}
	}
	c.draw("front", cloud.path("front"))
	c.Marks = append(c.Marks, lettered...)
}

func (d *drawing) tip(design summary.FrontDesign) string {
	const widest = 300
	var values []string
	for _, i := range d.TradeOff() {
		values = append(values, d.Outputs[i].Name+" = "+summary.Shown(design.Outputs[i][0]))
	}
	name := "known point"
	if design.Entry.Number > 0 {
		name = fmt.Sprint("evaluation ", design.Entry.Number)
	}
	return name + "\n" + strings.Join(values, ", ") + "\n" + text.Printable(summary.Assignments(d.Model, design.X), widest)
}

// alongFront draws each variable and each limited output of the front against the first objective.
func (d *drawing) alongFront(front []summary.FrontDesign) section {
	first := d.TradeOff()[0]
	across, x := d.output(first, 0), d.objectiveAxis(first)
	s := section{Title: "Along the front", size: narrow, Legend: []key{{"front", "on the front"}, {"limit", "limit"}}}
	s.Explanation = "How the designs on the front differ, and which limits hold them back."
	plot := func(q quantity) {
		s.add(func() chart {
			values := q.at(d.Front)
			c := newChart(narrow, x, q.axisFor(values, withContext(values, q.lines)))
			c.caption(q, "along the front")
			c.drawLimits(nil, q.lines)
			d.drawFront(&c, across, q, front, nil)
			return c
		})
	}
	for i := range d.Variables {
		plot(d.variable(i))
	}
	d.eachOutput(plot, func(o problem.Output) bool { return o.Constrained() && !o.IsObjective() })
	return s
}

// withContext adds the limits, unless the values cover a fair share of the range between them. A value
// that hardly moves would otherwise look wild.
func withContext(values, limits []float64) []float64 {
	const fairShare = 0.1
	values, limits = finite(values), finite(limits)
	if len(values) > 0 && len(limits) > 1 && slices.Max(values)-slices.Min(values) > fairShare*(slices.Max(limits)-slices.Min(limits)) {
		return values
	}
	return append(values, limits...)
}
