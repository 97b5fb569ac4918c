package space

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// Local is the region as seen from a point inside it, in steps s for which x = Centre + Unit * (A s).
// A is the identity unless the view comes from [Units.At]. No step changes a choice, or a variable that does not count.
type Local struct {
	Region       *Region
	Centre, Unit []float64
	// Rows hold the bounds of each variable and then the linear constraints, with unit normals.
	// The zero step meets them all.
	Rows []qp.Row
	// Lengths are the norms that were divided out of the rows.
	Lengths []float64

	metric *Metric
	fixed  func() *dense.Basis
	// choices are those that the view holds. Any other value of one lies a unit away.
	choices []int
}

// At views the region from x.
func (r *Region) At(x, unit []float64) *Local { return r.inMetricAt(x, unit, nil) }

// Metric is A, or nil.
func (l *Local) Metric() *Metric { return l.metric }

// OnAxes is the same view in the units alone.
func (l *Local) OnAxes() *Local {
	if l.metric == nil {
		return l
	}
	onAxes := l.Region.At(l.Centre, l.Unit)
	onAxes.choices = l.choices
	return onAxes
}

func (r *Region) inMetricAt(x, unit []float64, metric *Metric) *Local {
	choices := r.Choices()
	if r.HasChoices() {
		r = r.Choosing(x)
	}
	l := &Local{Region: r, choices: choices, Centre: x, Unit: unit, metric: metric}
	l.Rows, l.Lengths = r.rows(x, unit, 0)
	for i := range l.Rows {
		if row := &l.Rows[i]; metric != nil && (!math.IsInf(row.Lower, -1) || !math.IsInf(row.Upper, 1) || i < len(x) && r.OnGrid(i)) {
			normal := metric.PerStep(l.Normal(i))
			length := cmp.Or(dense.Norm(normal), 1)
			row.A, row.Lower, row.Upper = dense.Scaled(1/length, normal), row.Lower/length, row.Upper/length
			l.Lengths[i] *= length
		}
	}
	l.fixed = sync.OnceValue(l.spanFixed)
	for i := range l.Rows {
		row := &l.Rows[i]
		if row.Lower == row.Upper {
			row.Lower, row.Upper = 0, 0
		}
		row.Lower, row.Upper = min(row.Lower, 0), max(row.Upper, 0)
	}
	return l
}

// rows writes the region in steps from x, with each linear inequality tightened by the given
// multiple of its rounding error.
func (r *Region) rows(x, unit []float64, tighten float64) (rows []qp.Row, lengths []float64) {
	rows, lengths = make([]qp.Row, 0, len(x)+len(r.Rows)), make([]float64, 0, len(x)+len(r.Rows))
	for i := range x {
		rows = append(rows, qp.Row{Variable: i, Lower: (r.Lower[i] - x[i]) / unit[i], Upper: (r.Upper[i] - x[i]) / unit[i]})
		lengths = append(lengths, unit[i])
	}
	for _, row := range r.Rows {
		a := floats.MulTo(make([]float64, len(x)), row.A, unit)
		length := floats.Norm(a, 2)
		if length == 0 {
			length = 1
		}
		floats.Scale(1/length, a)
		value, margin := floats.Dot(row.A, x), min(tighten*row.rounding(x), (row.Upper-row.Lower)/2)
		rows = append(rows, qp.Row{A: a, Lower: (row.Lower - value + margin) / length, Upper: (row.Upper - value - margin) / length})
		lengths = append(lengths, length)
	}
	return rows, lengths
}

// rounding bounds the error of a . x, in whatever order the user sums it.
func (row Row) rounding(x []float64) float64 {
	sum, terms := 0.0, 0
	for i, a := range row.A {
		if a*x[i] != 0 {
			sum, terms = sum+math.Abs(a*x[i]), terms+1
		}
	}
	return epsilon * sum * math.Sqrt(float64(terms))
}

// Within returns the rows that a step of the given length can reach, scaled to that length.
func (l *Local) Within(reach float64) (rows []qp.Row) {
	for _, row := range l.Rows {
		rows = appendWithin(rows, row, reach)
	}
	return rows
}

func appendWithin(rows []qp.Row, row qp.Row, reach float64) []qp.Row {
	if row.Lower > -2*reach || row.Upper < 2*reach {
		row.Lower, row.Upper = row.Lower/reach, row.Upper/reach
		rows = append(rows, row)
	}
	return rows
}

// Project returns the admissible step nearest to s.
func (l *Local) Project(s []float64) []float64 {
	length := dense.Norm(s)
	if length == 0 || !slices.ContainsFunc(l.Rows, func(row qp.Row) bool { v := row.Dot(s); return v < row.Lower || v > row.Upper }) {
		return s
	}
	if l.metric == nil && len(l.Region.Rows) == 0 {
		clipped := make([]float64, len(s))
		for i, row := range l.Rows {
			clipped[i] = min(max(s[i], row.Lower), row.Upper)
		}
		return clipped
	}
	solution, ok := qp.SolveChecked(nil, dense.Scaled(-1/length, s), l.Within(length), l.Region.Check)
	if !ok {
		return make([]float64, len(s))
	}
	return dense.Scaled(length, solution.P)
}

// UnblockedNorm is the norm of what is left of a gradient without its parts across the limits within reach.
func (l *Local) UnblockedNorm(gradient []float64, reach float64) float64 {
	near := func(row qp.Row) bool { return row.Lower > -reach || row.Upper < reach }
	gradient = slices.Clone(gradient)
	var normals dense.Basis
	for i, row := range l.Rows {
		if row.A == nil && near(row) {
			gradient[i] = 0
		} else if near(row) {
			normal := l.Normal(i)
			for j := range normal {
				if near(l.Rows[j]) {
					normal[j] = 0
				}
			}
			normals.Add(normal, dependence)
		}
	}
	_, rest := normals.Split(gradient)
	return rest
}

// Fixed spans the normals of the fixed variables and the linear equalities.
func (l *Local) Fixed() *dense.Basis { return l.fixed() }

func (l *Local) spanFixed() *dense.Basis {
	fixed := &dense.Basis{}
	for i, row := range l.Rows {
		if row.Lower == row.Upper {
			fixed.Add(l.Normal(i), dependence)
		}
	}
	return fixed
}

// Normal returns a copy of the unit normal of row i.
func (l *Local) Normal(i int) []float64 {
	normal := make([]float64, len(l.Centre))
	l.Rows[i].AddTo(normal, 1)
	return normal
}

// Step is the step that leads to x.
func (l *Local) Step(x []float64) []float64 { return l.StepTo(make([]float64, len(x)), x) }

// Distance is the length of that step.
func (l *Local) Distance(x []float64) float64 { return dense.Norm(l.Step(x)) }

// StepTo is Step into s.
func (l *Local) StepTo(s, x []float64) []float64 {
	floats.Div(floats.SubTo(s, x, l.Centre), l.Unit)
	for _, i := range l.choices {
		if s[i] != 0 {
			s[i] = 1
		}
	}
	return l.metric.Step(s)
}

// Move is what a step adds to x.
func (l *Local) Move(s []float64) []float64 {
	return floats.MulTo(make([]float64, len(s)), l.metric.Move(s), l.Unit)
}

// AxialLength is the length of that move in the units alone.
func (l *Local) AxialLength(s []float64) float64 { return dense.Norm(l.metric.Move(s)) }

// StepFor is the step that adds a move to x.
func (l *Local) StepFor(move []float64) []float64 {
	return l.metric.Step(floats.DivTo(make([]float64, len(move)), move, l.Unit))
}

// PerStep turns a gradient in the user's units into one per step, and PerX turns it back.
func (l *Local) PerStep(gradient []float64) []float64 {
	return l.metric.PerStep(floats.MulTo(make([]float64, len(gradient)), gradient, l.Unit))
}

// PerX is the inverse of PerStep.
func (l *Local) PerX(gradient []float64) []float64 {
	perX := slices.Clone(l.metric.PerMove(gradient))
	floats.Div(perX, l.Unit)
	return perX
}

// Point is the x that an admissible step leads to, with rounding mended so that it lies inside.
// With a grid it is a grid point near there, or else the centre.
func (l *Local) Point(s []float64) []float64 {
	x, near := make([]float64, len(s)), snapShare*dense.Norm(s)
	s = l.metric.Move(s)
	for i := range x {
		switch row, length := l.Rows[i], l.Lengths[i]/l.Unit[i]; {
		case math.Abs(s[i]) <= near:
			x[i] = l.Centre[i]
		case s[i] <= length*row.Lower+near:
			x[i] = l.Region.Lower[i]
		case s[i] >= length*row.Upper-near:
			x[i] = l.Region.Upper[i]
		default:
			x[i] = l.Centre[i] + l.Unit[i]*s[i]
		}
	}
	if l.Region.Grid == nil {
		l.Region.enter(x, l.Unit, !slices.Equal(x, l.Centre))
		return x
	}
	found := l.Region.enterGrid(x, l.Unit, !slices.Equal(x, l.Centre))
	if !found {
		copy(x, l.Centre)
	}
	return x
}

// Relaxed is the x that a step leads to if the grid is ignored.
func (l *Local) Relaxed(s []float64) []float64 { return dense.Along(l.Centre, 1, l.Move(s)) }

// Across is the x at a distance along a direction that may leave the linear constraints.
func (l *Local) Across(direction []float64, distance float64) []float64 {
	move := floats.MulTo(make([]float64, len(direction)), direction, l.Unit)
	return dense.Along(l.Centre, distance/dense.Norm(direction), move)
}

// Beyond is the admissible x nearest to the centre plus a move in the user's units.
func (l *Local) Beyond(move []float64) []float64 {
	return l.Point(l.Project(l.Step(dense.Along(l.Centre, 1, move))))
}

// Centroid is the admissible x nearest to the mean of the centre and the others.
func (l *Local) Centroid(others [][]float64) []float64 {
	sum := make([]float64, len(l.Centre))
	for _, x := range others {
		floats.Add(sum, dense.Along(x, -1, l.Centre))
	}
	x, _ := l.Region.Enter(dense.Along(l.Centre, 1/float64(len(others)+1), sum), l.Unit)
	return x
}

// Resolution is a few times the rounding of the centre, as a step.
func (l *Local) Resolution() float64 {
	const roundings = 4
	return roundings * epsilon * dense.Norm(l.StepFor(l.Centre))
}

// Weighted is A diag(weights) A s for the metric A. Its product with s is the weighted sum of the
// squares of the step's moves, each in its variable's unit.
func (l *Local) Weighted(s, weights []float64) []float64 {
	return l.metric.PerStep(floats.MulTo(make([]float64, len(s)), l.metric.Move(s), weights))
}

// Relative returns the vector whose product with a step is the relative change of variable i, and
// the step that doubles that variable alone.
func (l *Local) Relative(i int) (change, move []float64) {
	change, move = make([]float64, len(l.Centre)), make([]float64, len(l.Centre))
	change[i], move[i] = l.Unit[i]/l.Centre[i], l.Centre[i]/l.Unit[i]
	return l.metric.PerStep(change), l.metric.Step(move)
}
