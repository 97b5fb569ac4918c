package core

import (
	"cmp"
	"math"
)

// Options tune a run. The zero value of each field means its default. [OptionTable] describes
// them under the names that the other languages use.
type Options struct {
	MaxEvaluations   int       // maxfev
	MaxIterations    int       // maxiter
	MaxSeconds       float64   // maxtime
	Target           *float64  // f_target
	FeasibilityTol   float64   // feasibility_tol
	InitialRadius    float64   // initial_radius
	FinalRadius      float64   // final_radius
	Scale            []float64 // x_scale
	NoModelSearch    bool      // model_search, negated
	CheapConstraints bool      // cheap_constraints
	Noise            float64   // noise
	ConstraintNoise  []float64 // constraint_noise
	Seed             int       // seed
	BatchSize        int       // batch_size
	Journal          string    // journal
	Display          bool      // disp
	Integrality      []bool    // integrality
	Granularity      []float64 // granularity
	GlobalSearch     bool      // global_search
	Stochastic       bool      // stochastic
	Asynchronous     bool      // asynchronous
	Worst            []float64 // f_worst
	Categorical      []bool    // categorical
	LogScale         []bool    // log_scale
	Loss             string    // loss
	LossScale        float64   // f_scale

	// Values holds, for each variable, nil or the increasing list of the values that it takes. Those outside
	// the bounds are left out. A list has at most [MaxListValues].
	Values [][]float64
	// Conditions name the variables that count only under some values of a choice.
	Conditions []Condition
}

// The defaults that [OptionTable] states. The budget is that of so many gradients, and so many
// evaluations for each value of a choice.
const (
	defaultPerValue                          = 5
	defaultGradients                         = 500
	defaultTolerance                         = 1e-8
	defaultInitialRadius, defaultFinalRadius = 0.5, 1e-6
)

// resolved checks the options against the problem and fills in the defaults.
func (o Options) resolved(p Problem) (Options, error) {
	for _, option := range options {
		if err := option.check(&o); err != nil {
			return o, err
		}
	}
	if err := o.checkLoss(p); err != nil {
		return o, err
	}
	n, m := len(p.X0), len(p.Nonlinear)
	var err error
	o.Scale, err = broadcast("x_scale", o.Scale, n, "variables")
	if err != nil {
		return o, err
	}
	o.ConstraintNoise, err = broadcast("constraint_noise", o.ConstraintNoise, m, "nonlinear constraints")
	if err != nil {
		return o, err
	}
	err = o.resolveKinds(p)
	if err != nil {
		return o, err
	}
	if o.CheapConstraints && p.Combined && m > 0 {
		return o, invalid("cheap_constraints needs c apart from f; give separate functions")
	}
	if o.InitialRadius > 0 && o.FinalRadius > o.InitialRadius {
		return o, invalid("final_radius %g exceeds initial_radius %g", o.FinalRadius, o.InitialRadius)
	}
	if err := o.resolveFront(p); err != nil {
		return o, err
	}
	target := math.Inf(-1)
	if o.Target != nil {
		target = *o.Target
	}
	o.Target = &target
	o.MaxEvaluations = cmp.Or(o.MaxEvaluations, defaultGradients*(n+1)+defaultPerValue*o.choiceValues(p))
	o.MaxIterations = cmp.Or(o.MaxIterations, math.MaxInt)
	o.MaxSeconds = cmp.Or(o.MaxSeconds, math.Inf(1))
	o.FeasibilityTol = cmp.Or(o.FeasibilityTol, defaultTolerance)
	o.InitialRadius = cmp.Or(o.InitialRadius, max(defaultInitialRadius, o.FinalRadius))
	o.FinalRadius = cmp.Or(o.FinalRadius, min(defaultFinalRadius, o.InitialRadius))
	o.BatchSize = cmp.Or(o.BatchSize, 1)
	return o, nil
}

// broadcast copies values, repeating a single one n times. None stays none.
func broadcast[T any](name string, values []T, n int, of string) ([]T, error) {
	if len(values) == 0 {
		return nil, nil
	}
	if len(values) != 1 && len(values) != n {
		return nil, invalid("%s has %d values for %d %s", name, len(values), n, of)
	}
	all := make([]T, n)
	for i := range all {
		all[i] = values[i%len(values)]
	}
	return all, nil
}
