// Package report turns a run into one web page, which has no script and loads nothing.
package report

import (
	"bytes"
	_ "embed"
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
)

//go:embed page.html
var pageSource string

type page struct {
	Name, Written, Version  string
	Status, Message, Counts string
	Success, Incomplete     bool
	Folder                  string
	Tables                  []summary.Table
	Lists                   []list
	Sections                []section
	Failures                []failure
	FailureCount, Known     int
}

// list is a table whose first row is its heading.
type list struct {
	Title, Explanation string
	Rows               [][]string
}

type section struct {
	Title  string
	Wide   bool
	Charts []chart
	// Omitted counts the charts that are left out.
	Omitted int
}

type failure struct {
	Number                int
	Reason, Point, Folder string
}

// drawing holds the points in the order of the charts.
type drawing struct {
	*history.History
	points []history.Point
	// leaders indexes, for each point, the best one up to it, or is -1.
	leaders []int
}

// Page passes every name through html/template as text.
func Page(run *history.Run) ([]byte, error) {
	r, d := run.Result, &drawing{History: run.History, points: run.Points()}
	d.leaders = d.Leaders(d.points)
	p := page{
		Name: run.Name, Written: time.Now().Format("2006-01-02 15:04 MST"), Version: core.Version,
		Status: strings.ReplaceAll(r.Status.String(), "_", " "), Success: r.Status.Success(), Message: r.Message,
		Counts: summary.Counted(run.Counts), Known: len(run.Known),
		Incomplete: slices.ContainsFunc(d.points, func(p history.Point) bool { return p.Incomplete }),
	}
	p.Failures, p.FailureCount = d.listFailures()
	if r.Status == core.Running {
		p.Status = "not ended"
	}
	if !math.IsNaN(r.F) {
		best := summary.New(run.History, r)
		p.Tables, p.Folder = best.Tables(), text.Near(best.Folder)
		p.Lists = slices.DeleteFunc([]list{
			{"What the limits cost", "", best.PriceRows()},
			{"Near misses", "These designs are better, and break a limit slightly.", best.NearMissRows()},
			{"Local solutions", "", best.Solutions()},
		}, func(l list) bool { return l.Rows == nil })
	}
	if len(d.points) > 0 {
		p.Sections = slices.DeleteFunc([]section{d.convergence(), d.variables(), d.constraints(), d.otherOutputs()}, func(s section) bool { return s.Charts == nil })
	}
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, p)
	return html.Bytes(), err
}

func (d *drawing) convergence() section {
	objective := d.Objective()
	s := section{Title: "Convergence", Wide: true}
	d.plot(&s, quantity{objective.Name, objective.Unit, problem.Unlimited, func(p history.Point) float64 { return d.Signed(p.F) }, true})
	if slices.ContainsFunc(d.points, func(p history.Point) bool { return p.Violation > d.Tolerance }) {
		d.plot(&s, quantity{"largest violation", "", problem.Unlimited, func(p history.Point) float64 {
			if d.Feasible(p) {
				return 0
			}
			return p.Violation
		}, true})
	}
	return s
}

func (d *drawing) variables() section {
	s := section{Title: "Variables"}
	for i, v := range d.Variables {
		d.plot(&s, quantity{v.Name, v.Unit, v.Limits, func(p history.Point) float64 { return p.X[i] }, false})
	}
	return s
}

func (d *drawing) constraints() section {
	s := section{Title: "Constraints"}
	for _, row := range d.Linear {
		d.plot(&s, quantity{row.Name, "", row.Limits, func(p history.Point) float64 { return row.At(p.X) }, false})
	}
	d.plotOutputs(&s, problem.Output.Constrained)
	return s
}

func (d *drawing) otherOutputs() section {
	s := section{Title: "Other outputs"}
	d.plotOutputs(&s, func(o problem.Output) bool { return o.Ignored() })
	// A fit may have thousands of values, which must not take the room of the others.
	d.plotOutputs(&s, func(o problem.Output) bool { return o.Goal == problem.Fit && !o.Constrained() })
	return s
}

func (d *drawing) plotOutputs(s *section, belongs func(problem.Output) bool) {
	for i, o := range d.Outputs {
		if !belongs(o) {
			continue
		}
		for j := range o.Source.Count {
			d.plot(s, quantity{o.Label(j), o.Unit, o.Limits, func(p history.Point) float64 {
				if p.Outputs[i] == nil || !d.Usable(p.Outputs[i][j]) {
					return math.NaN()
				}
				return p.Outputs[i][j]
			}, false})
		}
	}
}

func (d *drawing) plot(s *section, q quantity) {
	if len(s.Charts) == mostCharts {
		s.Omitted++
		return
	}
	s.Charts = append(s.Charts, d.chartOf(q, s.Wide))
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
