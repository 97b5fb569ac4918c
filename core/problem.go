package core

import (
	"fmt"
	"math"
	"slices"
)

// Version is the release of fdfs.
const Version = "1.2.0"

// The largest sizes accepted. The linear algebra is dense, so these bound a solver's memory.
const (
	maxVariables   = 5000
	maxConstraints = 10000
	maxResiduals   = 100_000
	maxEntries     = 10_000_000 // variables times constraints, and variables times residuals
	maxObjectives  = 8          // beyond that, nearly every point is on the front
	maxBatch       = 1024
)

// Problem is everything about a problem but its functions.
type Problem struct {
	// X0 is the start. It is moved inside the bounds and the linear constraints.
	X0 []float64
	// Lower and Upper bound x; nil means none. No evaluation crosses them, and equal bounds fix
	// a variable.
	Lower, Upper []float64
	// Linear constraints are met by every evaluated point, up to rounding, with one exception: a
	// converged run ends with a step of the final size across each equality that is not kept
	// feasible, to measure its multiplier.
	Linear []Linear
	// Nonlinear holds the limits of each component of c.
	Nonlinear []Limits
	// Combined says that one simulation yields f and c, so they are always asked for together.
	// It excludes CheapConstraints and nonlinear constraints that are kept feasible.
	Combined bool
	// HasJacobian says that the caller can give the Jacobian of c.
	HasJacobian bool
	// Known holds points evaluated earlier. They cost nothing and are never evaluated again.
	Known []Known
	// Residuals, if positive, says that the objective is a vector of so many residuals, and that f
	// is the sum of their squares. The limit is 100,000, and 10 million for variables times residuals.
	Residuals int
	// Names are optional. They head the journal's columns, which are then matched by name.
	Names Names
	// Objectives, if positive, says that there are so many, from 2 to 8. The run then spends its
	// budget on their Pareto front. It excludes Residuals and f_target.
	Objectives int
}

// Limits are the sides of one constraint. Use math.Inf for a side that is absent, and equal
// sides for an equality.
type Limits struct {
	Lower, Upper float64
	// KeepFeasible promises that f is never asked for where this constraint is violated. It
	// has no effect on a nonlinear equality.
	KeepFeasible bool
}

// Linear is the constraint Lower <= Coefficients . x <= Upper.
type Linear struct {
	Coefficients []float64
	Limits
}

// Known is a point with its values. NaN marks a value that failed.
type Known struct {
	X []float64
	F float64
	C []float64
	// Residuals takes the place of F if the problem has them.
	Residuals []float64
	// Objectives takes the place of F if the problem has several.
	Objectives []float64
}

// CheckSize says whether a problem of this many variables and constraints (linear and nonlinear
// together) is accepted, so that a caller can refuse before it allocates.
func CheckSize(variables, constraints int) error {
	switch {
	case variables < 1:
		return invalid("the number of variables is %d; it must be at least 1", variables)
	case constraints < 0:
		return invalid("the number of constraints is %d; it cannot be negative", constraints)
	case variables > maxVariables:
		return fmt.Errorf("%w: %d variables; the limit is %d", ErrTooLarge, variables, maxVariables)
	case constraints > maxConstraints:
		return fmt.Errorf("%w: %d constraints; the limit is %d", ErrTooLarge, constraints, maxConstraints)
	case variables*constraints > maxEntries:
		return fmt.Errorf("%w: %d variables times %d constraints; the limit of the product is %d",
			ErrTooLarge, variables, constraints, maxEntries)
	}
	return nil
}

func checkResiduals(variables, residuals int) error {
	switch {
	case residuals < 0:
		return invalid("the number of residuals is %d; it cannot be negative", residuals)
	case residuals > maxResiduals:
		return fmt.Errorf("%w: %d residuals; the limit is %d", ErrTooLarge, residuals, maxResiduals)
	case variables*residuals > maxEntries:
		return fmt.Errorf("%w: %d variables times %d residuals; the limit of the product is %d",
			ErrTooLarge, variables, residuals, maxEntries)
	}
	return nil
}

// Validate returns the first fault of the problem. [NewSolver] calls it too.
func (p Problem) Validate() error {
	n := len(p.X0)
	if err := CheckSize(n, len(p.Linear)+len(p.Nonlinear)); err != nil {
		return err
	}
	if err := checkResiduals(n, p.Residuals); err != nil {
		return err
	}
	if err := p.checkObjectives(); err != nil {
		return err
	}
	if err := checkVector("the start x0", p.X0, n); err != nil {
		return err
	}
	if p.Lower != nil && len(p.Lower) != n || p.Upper != nil && len(p.Upper) != n {
		return invalid("there are %d lower and %d upper bounds for %d variables", len(p.Lower), len(p.Upper), n)
	}
	lower, upper := p.bounds()
	for i := range n {
		if err := (Limits{Lower: lower[i], Upper: upper[i]}).check("the bounds of variable", i); err != nil {
			return err
		}
	}
	for i, row := range p.Linear {
		if err := checkVector(fmt.Sprintf("linear constraint %d", i), row.Coefficients, n); err != nil {
			return err
		}
		if err := row.check("the limits of linear constraint", i); err != nil {
			return err
		}
	}
	for i, limits := range p.Nonlinear {
		if err := limits.check("the limits of nonlinear constraint", i); err != nil {
			return err
		}
		if p.Combined && limits.kept() {
			return invalid("nonlinear constraint %d is to be kept feasible, which needs c apart from f; give separate functions", i)
		}
	}
	for i, known := range p.Known {
		if err := checkVector(fmt.Sprintf("known point %d", i), known.X, n); err != nil {
			return err
		}
		if len(known.C) != len(p.Nonlinear) {
			return invalid("known point %d has %d constraint values; the problem has %d", i, len(known.C), len(p.Nonlinear))
		}
		if len(known.Residuals) != p.Residuals {
			return invalid("known point %d has %d residuals; the problem has %d", i, len(known.Residuals), p.Residuals)
		}
		if len(known.Objectives) != p.Objectives {
			return invalid("known point %d has %d objectives; the problem has %d", i, len(known.Objectives), p.Objectives)
		}
	}
	return p.Names.check(p)
}

func (p Problem) bounds() (lower, upper []float64) {
	side := func(given []float64, sign int) []float64 {
		if given == nil {
			return slices.Repeat([]float64{math.Inf(sign)}, len(p.X0))
		}
		return slices.Clone(given)
	}
	return side(p.Lower, -1), side(p.Upper, 1)
}

func (l Limits) kept() bool { return l.KeepFeasible && l.Lower < l.Upper }

func (l Limits) check(what string, index int) error {
	switch {
	case math.IsNaN(l.Lower) || math.IsNaN(l.Upper):
		return invalid("%s %d hold NaN; use an infinity for a side that is absent", what, index)
	case l.Lower > l.Upper:
		return invalid("%s %d are crossed: lower %g > upper %g", what, index, l.Lower, l.Upper)
	case math.IsInf(l.Lower, 1) || math.IsInf(l.Upper, -1):
		return invalid("%s %d, [%g, %g], admit no finite value", what, index, l.Lower, l.Upper)
	}
	return nil
}

func checkVector(what string, v []float64, n int) error {
	if len(v) != n {
		return invalid("%s has %d entries for %d variables", what, len(v), n)
	}
	for i, value := range v {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return invalid("%s holds %g at index %d; it must be finite", what, value, i)
		}
	}
	return nil
}
