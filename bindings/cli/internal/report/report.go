// Package report turns a run into one web page, which has no script and loads nothing.
package report

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/summary"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// These keep the page of a large problem small enough to open.
const (
	mostCharts   = 200 // in a section
	mostFailures = 100
	mostCells    = 50_000 // in the table of a whole front
)

//go:embed page.html
var pageSource string

type page struct {
	Name, Written, Version  string
	Status, Message, Counts string
	Success                 bool
	Folder                  string
	Tables                  []summary.Table
	Sections                []section
	Failures                []failure
	FailureCount            int
}

// section has charts, or a table, or both.
type section struct {
	Title, Explanation string
	Legend             []key
	// size is that of its charts.
	size
	Charts []chart
	// Omitted counts the charts that are left out.
	Omitted int
	// Rows are a table under its heading. Folded is another that opens at a click on its FoldedTitle.
	Rows, Folded [][]string
	FoldedTitle  string
}

// key explains the style of a class.
type key struct{ Class, Meaning string }

func (s *section) add(draw func() chart) {
	if len(s.Charts) == mostCharts {
		s.Omitted++
		return
	}
	s.Charts = append(s.Charts, draw())
}

type failure struct {
	Number                int
	Reason, Point, Folder string
}

// drawing holds the points in the order of the charts.
type drawing struct {
	*history.History
	points []history.Point
	// leaders indexes, for each point, the best one up to it, or is -1. It is nil for several objectives.
	leaders []int
}

// Page passes every name through html/template as text.
func Page(run *history.Run) ([]byte, error) {
	r, d := run.Result, &drawing{History: run.History, points: run.Points()}
	if d.TradeOff() == nil {
		d.leaders = d.Leaders(d.points)
	}
	p := page{
		Name: run.Name, Written: time.Now().Format("2006-01-02 15:04 MST"), Version: core.Version,
		Status: strings.ReplaceAll(r.Status.String(), "_", " "), Success: r.Status.Success(), Message: r.Message,
		Counts: summary.Counted(run.Counts),
	}
	p.Failures, p.FailureCount = d.listFailures()
	if r.Status == core.Running {
		p.Status = "not ended"
	}
	switch {
	case len(d.Front) > 0:
		best := summary.New(run.History, r)
		p.Sections = []section{d.tradeOff(best.Front), designs(best), d.alongFront(best.Front)}
	case !math.IsNaN(r.F):
		best := summary.New(run.History, r)
		p.Tables, p.Folder = best.Tables(), text.Near(best.Folder)
		p.Sections = []section{
			{Title: "What the limits cost", Rows: best.PriceRows()},
			{Title: "Near misses", Explanation: "These designs are better, and break a limit slightly.", Rows: best.NearMissRows()},
			{Title: "Local solutions", Rows: best.Solutions()},
		}
	}
	if len(d.points) > 0 {
		p.Sections = append(p.Sections, d.convergence(), d.variables(), d.constraints(), d.otherOutputs(), d.workers())
	}
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return s.Charts == nil && s.Rows == nil })
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, p)
	return html.Bytes(), err
}

// designs lists the few that stand for the front, and all on request.
func designs(best summary.Summary) section {
	withUnits := func(rows [][]string) [][]string {
		for i, unit := range rows[1] {
			rows[0][i] += " " + quantity{unit: unit}.bracketedUnit()
		}
		return slices.Delete(rows, 1, 2)
	}
	s := section{Title: "Designs", Explanation: best.FrontTitle(), Rows: withUnits(best.FrontRows(best.Marked()))}
	if all := len(best.Front); all > len(s.Rows)-1 && all*len(s.Rows[0]) <= mostCells {
		s.Folded, s.FoldedTitle = withUnits(best.FrontRows(best.Front)), fmt.Sprintf("All %d designs", all)
	}
	return s
}

func (d *drawing) convergence() section {
	s := section{Title: "Convergence", size: wide, Legend: []key{{"feasible", "feasible"}, {"infeasible", "infeasible"}, {"failed", "failed"}}}
	course := "evaluations"
	if len(d.Known) > 0 {
		course = fmt.Sprintf("known points (%d) and then the evaluations", len(d.Known))
	}
	s.Explanation = "Each chart from here on runs over the " + course + "; a value off the scale is drawn at the edge."
	if slices.ContainsFunc(d.points, func(p history.Point) bool { return p.Incomplete }) {
		s.Legend = append(s.Legend, key{"incomplete", "lacks an output"})
	}
	plot := d.plotter(&s)
	if objective := d.Objective(); d.TradeOff() == nil {
		s.Legend = append(s.Legend, key{"best", "best so far"})
		plot(quantity{name: objective.Name, unit: objective.Unit, converges: true, of: func(p history.Point) float64 { return d.Signed(p.F) }})
	} else {
		s.Title = "Objectives"
		d.eachOutput(plot, problem.Output.IsObjective)
	}
	s.Legend = append(s.Legend, key{"limit", "limit"})
	if slices.ContainsFunc(d.points, func(p history.Point) bool { return p.Violation > d.Tolerance }) && len(d.Front) == 0 {
		plot(quantity{name: "largest violation", converges: true, of: func(p history.Point) float64 {
			if d.Feasible(p) {
				return 0
			}
			return p.Violation
		}})
	}
	return s
}

func (d *drawing) variables() section {
	s := section{Title: "Variables", size: narrow}
	for i := range d.Variables {
		d.plotter(&s)(d.variable(i))
	}
	return s
}

func (d *drawing) constraints() section {
	s := section{Title: "Constraints", size: narrow}
	plot := d.plotter(&s)
	for _, row := range d.Linear {
		plot(limited(row.Name, "", row.Limits, func(p history.Point) float64 { return row.At(p.X) }))
	}
	d.eachOutput(plot, problem.Output.Constrained)
	return s
}

func (d *drawing) otherOutputs() section {
	s := section{Title: "Other outputs", size: narrow}
	d.eachOutput(d.plotter(&s), problem.Output.Ignored)
	// A fit may have thousands of values, which must not take the room of the others.
	d.eachOutput(d.plotter(&s), func(o problem.Output) bool { return o.Goal == problem.Fit && !o.Constrained() })
	return s
}

// eachOutput plots every value of the outputs that belong.
func (d *drawing) eachOutput(plot func(quantity), belongs func(problem.Output) bool) {
	for i, o := range d.Outputs {
		if belongs(o) {
			for j := range o.Source.Count {
				plot(d.output(i, j))
			}
		}
	}
}

// plotter adds the course of a quantity to a section.
func (d *drawing) plotter(s *section) func(quantity) {
	return func(q quantity) { s.add(func() chart { return d.courseOf(q, s.size) }) }
}

// listFailures gives the latest first, and counts all.
func (d *drawing) listFailures() (latest []failure, count int) {
	const widest = 300
	for _, p := range slices.Backward(d.Evaluated) {
		if p.Failure == "" {
			continue
		}
		count++
		if len(latest) < mostFailures {
			latest = append(latest, failure{p.Entry.Number, p.Failure, text.Printable(summary.Assignments(d.Model, p.X), widest), text.Near(d.Folder(p))})
		}
	}
	return latest, count
}
