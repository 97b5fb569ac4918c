package core

import "math"

// OptionInfo describes one option, for generators of bindings and reference pages.
type OptionInfo struct {
	Name string
	// Kind is "integer", "number", "flag", "vector" or "text".
	Kind    string
	Default string
	Doc     string
}

type option struct {
	OptionInfo
	field       func(*Options) any
	least, most float64
}

// maxCount keeps counts exact in a float64.
const maxCount = 1 << 53

var (
	infinity = math.Inf(1)
	tiny     = math.SmallestNonzeroFloat64
)

// negated is a flag whose field holds the opposite, so that its zero value is the default.
type negated *bool

var options = []option{
	{OptionInfo{"maxfev", "integer", "500 (n + 1), or 100 (n + 1) for a front",
		"The most distinct points at which any function is called. With cheap_constraints, only calls of f count. Each value of a choice adds 5 to the default."},
		func(o *Options) any { return &o.MaxEvaluations }, 1, maxCount},
	{OptionInfo{"maxiter", "integer", "no limit",
		"The most iterations. An iteration ends with a new point that the filter accepts, or with a whole frame."},
		func(o *Options) any { return &o.MaxIterations }, 1, maxCount},
	{OptionInfo{"maxtime", "number", "no limit",
		"Seconds of wall-clock time after which no further evaluation starts."},
		func(o *Options) any { return &o.MaxSeconds }, tiny, infinity},
	{OptionInfo{"f_target", "number", "-inf", "Stop at the first feasible point with f at or below this."},
		func(o *Options) any { return &o.Target }, -infinity, infinity},
	{OptionInfo{"feasibility_tol", "number", "1e-8",
		"The largest violation of any constraint, in that constraint's units, that counts as feasible."},
		func(o *Options) any { return &o.FeasibilityTol }, tiny, math.MaxFloat64},
	{OptionInfo{"initial_radius", "number", "0.5", "The first step, as a share of each variable's typical size."},
		func(o *Options) any { return &o.InitialRadius }, 1e-100, 1e100},
	{OptionInfo{"final_radius", "number", "1e-6",
		"The frame size at which the run ends, as a share of each variable's typical size."},
		func(o *Options) any { return &o.FinalRadius }, 1e-100, 1e100},
	{OptionInfo{"x_scale", "vector", "learnt",
		"The typical size of each variable, or one size for all. By default it comes from the start, the bounds and the models."},
		func(o *Options) any { return &o.Scale }, 1e-100, 1e100},
	{OptionInfo{"model_search", "flag", "true",
		"Search on quadratic models. False leaves the method of the paper alone, which needs far more evaluations."},
		func(o *Options) any { return negated(&o.NoModelSearch) }, 0, 1},
	{OptionInfo{"cheap_constraints", "flag", "false",
		"The nonlinear constraints and their Jacobian cost nothing: call them freely, even twice at a point, and count only f."},
		func(o *Options) any { return &o.CheapConstraints }, 0, 1},
	{OptionInfo{"noise", "number", "estimated", "The standard deviation of the noise in f."},
		func(o *Options) any { return &o.Noise }, 0, 1e100},
	{OptionInfo{"constraint_noise", "vector", "estimated",
		"The standard deviation of the noise in each nonlinear constraint, or one for all."},
		func(o *Options) any { return &o.ConstraintNoise }, 0, 1e100},
	{OptionInfo{"seed", "integer", "0", "Seeds the rotation of the frames. The same input and seed give the same run."},
		func(o *Options) any { return &o.Seed }, 0, maxCount},
	{OptionInfo{"batch_size", "integer", "1", "The most points handed out at once, for evaluation in parallel. It is at most 1024."},
		func(o *Options) any { return &o.BatchSize }, 1, maxBatch},
	{OptionInfo{"journal", "text", "none",
		"A file to which each evaluation is appended and synced. Running the same call again resumes from it."},
		func(o *Options) any { return &o.Journal }, 0, 0},
	{OptionInfo{"disp", "flag", "false", "Print a table with a line per iteration."},
		func(o *Options) any { return &o.Display }, 0, 1},
	{OptionInfo{"integrality", "vector", "none", "1 for each variable that takes whole numbers and 0 for the others, or one flag for all."},
		func(o *Options) any { return &o.Integrality }, 0, 1},
	{OptionInfo{"granularity", "vector", "none",
		"The step of each variable, or one for all. Its values are the multiples of the step; 0 leaves it continuous."},
		func(o *Options) any { return &o.Granularity }, 0, 1e100},
	{OptionInfo{"global_search", "flag", "false",
		"Go on after the first local solution, until maxfev, maxtime or f_target ends the run."},
		func(o *Options) any { return &o.GlobalSearch }, 0, 1},
	{OptionInfo{"stochastic", "flag", "false", "f is random: spend evaluations on getting below its noise."},
		func(o *Options) any { return &o.Stochastic }, 0, 1},
	{OptionInfo{"asynchronous", "flag", "false",
		"Keep batch_size points in flight, and replace each as soon as it is told. The run then depends on the order of the answers."},
		func(o *Options) any { return &o.Asynchronous }, 0, 1},
	{OptionInfo{"f_worst", "vector", "inf", "With several objectives, the worst value of interest of each. The search stays within them."},
		func(o *Options) any { return &o.Worst }, -math.MaxFloat64, infinity},
	{OptionInfo{"categorical", "vector", "none",
		"1 for each variable that is a choice, or one flag for all. It takes the whole numbers within its bounds, at most 1000, and they have no order."},
		func(o *Options) any { return &o.Categorical }, 0, 1},
	{OptionInfo{"log_scale", "vector", "none",
		"1 for each variable whose range is best searched in decades, or one flag for all. Its lower bound must be positive."},
		func(o *Options) any { return &o.LogScale }, 0, 1},
	{OptionInfo{"loss", "text", "linear",
		"For a fit with outliers: soft_l1, huber, cauchy or arctan, as in SciPy. f is then the sum of f_scale^2 loss((r / f_scale)^2)."},
		func(o *Options) any { return &o.Loss }, 0, 0},
	{OptionInfo{"f_scale", "number", "1", "The size of a residual from which the loss takes it for an outlier."},
		func(o *Options) any { return &o.LossScale }, 1e-100, 1e100},
}

// OptionTable lists every option.
func OptionTable() []OptionInfo {
	table := make([]OptionInfo, len(options))
	for i, option := range options {
		table[i] = option.OptionInfo
	}
	return table
}
