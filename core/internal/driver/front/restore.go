package front

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// restoration takes a point onto the constraints by Broyden's method, which begins with the models' gradients.
// No model alone is exact enough to meet an equality within the tolerance.
type restoration struct {
	problem *eval.Problem
	unit    []float64
	x, c    []float64
	// gradients are per unit.
	gradients dense.Matrix
	steps     int
}

func (s *Search) newRestoration(m *models, x, c []float64) *restoration {
	r := &restoration{problem: s.scope.Problem, x: x, c: c, unit: m.units(x), gradients: dense.New(len(c), len(x))}
	for i, gradient := range m.gradients(x)[s.scope.Objectives:][:len(c)] {
		if gradient != nil {
			floats.MulTo(r.gradients[i], gradient, r.unit)
		}
	}
	return r
}

// next returns the point to try, or nil. Grid variables stay as they are.
func (r *restoration) next() []float64 {
	at := r.problem.Region.Holding(r.x).At(r.x, r.unit)
	step := at.Restoration(space.Linearised{Limits: r.problem.Limits, Values: r.c, Gradients: r.gradients}, overshoot, 1)
	if step == nil || !(dense.Norm(step) < 1) {
		return nil
	}
	return r.problem.Region.Clip(at.Point(step))
}

// moveTo takes in the constraints at that point, and reports whether a further step is worth taking.
func (r *restoration) moveTo(x, c []float64) bool {
	step := floats.SubTo(make([]float64, len(x)), x, r.x)
	floats.Div(step, r.unit)
	r.steps++
	if !(r.problem.H(c) < restorationRate*r.problem.H(r.c)) {
		return false
	}
	for i, gradient := range r.gradients {
		floats.AddScaled(gradient, (c[i]-r.c[i]-floats.Dot(gradient, step))/floats.Dot(step, step), step)
	}
	r.x, r.c = x, c
	return r.steps < mostRestorations
}

// restore prepares another try of a trial that has missed an equality, and reports whether there is to be one.
func (s *Search) restore(t *trial, p *eval.Point) bool {
	switch {
	case s.scope.Feasible(p) || !p.HasC() || s.scope.Cheap || !s.hasEquality():
		return false
	case t.restoration != nil:
		return t.restoration.moveTo(p.X, p.C)
	}
	s.near.fit(p.X, false)
	t.restoration = s.newRestoration(s.near, p.X, p.C)
	return true
}

func (s *Search) hasEquality() bool {
	return slices.ContainsFunc(s.scope.Limits, func(l space.Limits) bool { return l.Upper-l.Lower <= 2*s.scope.Tolerance })
}

func (s *Search) fromMiss() *trial {
	for len(s.misses) > 0 {
		t := s.misses[0]
		s.misses, t.x = s.misses[1:], t.restoration.next()
		if t.x != nil && s.isNew(t.x) {
			return t
		}
	}
	return nil
}

// restoreCheaply returns a point near x that meets cheap constraints, or else the nearest to them that it came.
func (o *outlook) restoreCheaply(x []float64) []float64 {
	c := o.models.cheap(x)
	if o.scope.H(c) == 0 || !dense.Finite(c) {
		return x
	}
	r := o.newRestoration(o.models, x, c)
	for x := r.next(); x != nil && o.scope.H(r.c) > 0; x = r.next() {
		if goOn := r.moveTo(x, o.models.cheap(x)); !goOn {
			break
		}
	}
	return r.x
}
