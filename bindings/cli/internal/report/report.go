// Package report turns a journal into one web page, which has no script and loads nothing.
package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/store"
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
	Success                 bool
	Folder                  string
	Tables                  []summary.Table
	Solutions               [][]string
	Sections                []section
	Failures                []failure
	FailureCount            int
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

// Page reads the store, which a run may be writing to. Every name passes through html/template as text.
func Page(s store.Store) ([]byte, error) {
	h, err := readHistory(s)
	if err != nil {
		return nil, err
	}
	r := h.result
	p := page{
		Name: h.Name, Written: time.Now().Format("2006-01-02 15:04 MST"), Version: core.Version,
		Status: strings.ReplaceAll(r.Status.String(), "_", " "), Success: r.Status.Success(), Message: r.Message,
		Counts: summary.Summary{Result: r}.Counts(), FailureCount: r.Failures, Failures: h.listFailures(),
	}
	if r.Status == core.Running {
		p.Status = "not ended"
	}
	if !math.IsNaN(r.F) {
		best := summary.New(h.Model, r, h.Tolerance, h.log)
		p.Tables, p.Solutions, p.Folder = best.Tables(), best.Solutions(), text.Near(best.Folder)
	}
	if len(h.points) > 0 {
		p.Sections = slices.DeleteFunc([]section{h.convergence(), h.variables(), h.constraints()}, func(s section) bool { return s.Charts == nil })
	}
	layout, err := template.New("page").Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, p)
	return html.Bytes(), err
}

func (h *history) convergence() section {
	objective := h.Model.Objective()
	s := section{Title: "Convergence", Wide: true}
	h.plot(&s, quantity{objective.Name, objective.Unit, problem.Unlimited, func(p point) float64 { return h.Model.Signed(p.F) }, true})
	if slices.ContainsFunc(h.points, func(p point) bool { return p.Violation > h.Tolerance }) {
		h.plot(&s, quantity{"largest violation", "", problem.Unlimited, func(p point) float64 {
			if h.feasible(p) {
				return 0
			}
			return p.Violation
		}, true})
	}
	return s
}

func (h *history) variables() section {
	s := section{Title: "Variables"}
	for i, v := range h.Model.Variables {
		h.plot(&s, quantity{v.Name, v.Unit, v.Limits, func(p point) float64 { return p.X[i] }, false})
	}
	return s
}

func (h *history) constraints() section {
	s := section{Title: "Constraints"}
	for _, row := range h.Model.Linear {
		h.plot(&s, quantity{row.Name, "", row.Limits, func(p point) float64 { return row.At(p.X) }, false})
	}
	for i, o := range h.Model.Outputs {
		if o.Constrained() {
			for j := range o.Source.Count {
				h.plot(&s, quantity{o.Label(j), o.Unit, o.Limits, func(p point) float64 { return p.outputs[i][j] }, false})
			}
		}
	}
	return s
}

func (h *history) plot(s *section, q quantity) {
	if len(s.Charts) == mostCharts {
		s.Omitted++
		return
	}
	s.Charts = append(s.Charts, h.chartOf(q, s.Wide))
}

// listFailures gives the latest first.
func (h *history) listFailures() []failure {
	const widest = 300
	var list []failure
	for _, index := range slices.Backward(h.failures()) {
		if len(list) == mostFailures {
			break
		}
		x := h.points[index].X
		values := make([]string, len(x))
		for i, v := range h.Model.Variables {
			values[i] = fmt.Sprintf("%s = %s", v.Name, summary.Shown(x[i]))
		}
		list = append(list, failure{
			Number: index + 1, Reason: cmp.Or(h.log.At(x).Failure, "a value is missing or not finite"),
			Point: text.Printable(strings.Join(values, ", "), widest), Folder: text.Near(h.log.FolderAt(x)),
		})
	}
	return list
}
