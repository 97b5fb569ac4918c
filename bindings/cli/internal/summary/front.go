package summary

import (
	"fmt"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// frontDigits are fewer than those of one design, since a row has many values.
const frontDigits = 5

// FrontDesign is a point of the front.
type FrontDesign struct {
	history.Point
	Folder string
	// Mark is the letter of one of the few designs that stand for the front, and else empty. Roles says why.
	Mark  string
	Roles []string
}

// frontOf takes a history that has a front, and also gives its knee.
func frontOf(h *history.History) ([]FrontDesign, history.Point) {
	front := make([]FrontDesign, len(h.Front))
	for i, p := range h.Front {
		front[i] = FrontDesign{Point: p, Folder: h.Folder(p)}
	}
	designs := shares(h.Front)
	best, bend := ends(designs), knee(designs)
	for k, i := range h.TradeOff() {
		extreme := "least "
		if h.Outputs[i].Goal == problem.Maximize {
			extreme = "most "
		}
		front[best[k]].Roles = append(front[best[k]].Roles, extreme+h.Outputs[i].Name)
	}
	front[bend].Roles = append(front[bend].Roles, "knee")
	for place, i := range spread(designs, append(best, bend)) {
		front[i].Mark = string(rune('A' + place))
	}
	return front, h.Front[bend]
}

// Marked lists the few designs that stand for the front.
func (s Summary) Marked() []FrontDesign {
	return slices.DeleteFunc(slices.Clone(s.Front), func(d FrontDesign) bool { return d.Mark == "" })
}

// FrontTitle says how much of the front the marked designs are.
func (s Summary) FrontTitle() string {
	if marked := len(s.Marked()); marked < len(s.Front) {
		return fmt.Sprintf("The front has %d designs, and these %d are spread over it.", len(s.Front), marked)
	}
	return fmt.Sprintf("The front has %s.", text.Count(len(s.Front), "design"))
}

// FrontRows has a row of names and one of units, and then a row for each design: its objectives, its
// variables, and its outputs of one value that have limits.
func (s Summary) FrontRows(designs []FrontDesign) [][]string {
	m, rows := s.Model, make([][]string, 2+len(designs))
	column := func(name, unit string, cell func(FrontDesign) string) {
		rows[0], rows[1] = append(rows[0], name), append(rows[1], unit)
		for i, d := range designs {
			rows[2+i] = append(rows[2+i], cell(d))
		}
	}
	output := func(i int) {
		column(m.Outputs[i].Name, m.Outputs[i].Unit, func(d FrontDesign) string { return shownTo(d.Outputs[i][0], frontDigits) })
	}
	column("design", "", func(d FrontDesign) string { return strings.TrimSpace(d.Mark + " " + strings.Join(d.Roles, ", ")) })
	for _, i := range m.TradeOff() {
		output(i)
	}
	for i, v := range m.Variables {
		column(v.Name, v.Unit, func(d FrontDesign) string { return variableAt(m, d.X, i, frontDigits) })
	}
	for i, o := range m.Outputs {
		if o.Constrained() && !o.IsObjective() && o.Source.Count == 1 {
			output(i)
		}
	}
	column("evaluation", "", func(d FrontDesign) string {
		if d.Entry.Number == 0 {
			return "known"
		}
		return fmt.Sprint(d.Entry.Number)
	})
	return rows
}

// frontText gives each design a column instead if its row would be too wide for a terminal.
func (s Summary) frontText() string {
	const mostColumns = 12
	rows := s.FrontRows(s.Marked())
	if strings.Join(rows[1], "") == "" {
		rows = slices.Delete(rows, 1, 2)
	}
	if len(rows[0]) > mostColumns {
		turned := make([][]string, len(rows[0]))
		for _, row := range rows {
			for i, cell := range row {
				turned[i] = append(turned[i], cell)
			}
		}
		rows = turned
	}
	return s.FrontTitle() + "\n\n" + Columns("", rows) + "\n"
}
