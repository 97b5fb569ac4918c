package core

// Result is the state of a run, at its end or at any moment before.
type Result struct {
	// X is the best point evaluated: the feasible one of least f, or failing that the one of
	// least violation. A point with a failed value is returned only if all have one. Before any
	// evaluation X is the start, and the values are NaN.
	X []float64
	F float64
	// C holds the nonlinear constraint values at X.
	C []float64
	// Residuals holds those at X, if the problem has them. F is the sum of their squares.
	Residuals []float64
	// Violation is the largest violation of any bound or constraint at X.
	Violation float64
	Status    Status
	// Message explains the status, and names the option to change where there is one.
	Message string
	// Evaluations is the count that maxfev limits. Failures counts those with a failed value.
	Evaluations, Failures int
	// ObjectiveCalls, ConstraintCalls and JacobianCalls count the values received of each kind.
	ObjectiveCalls, ConstraintCalls, JacobianCalls int
	Iterations                                     int
	// Noise is the standard deviation of f's noise, as given or estimated; 0 if none was found.
	Noise float64
	// Active and Multipliers have an entry for each variable's bounds, then each linear
	// constraint, then each nonlinear one. The estimates satisfy
	// grad f + sum Multipliers[i] grad c_i = 0, so a multiplier is positive at an upper limit,
	// negative at a lower one, and zero if inactive. NaN means that there is no estimate, as is
	// the case until the run has ended.
	Active      []bool
	Multipliers []float64
	// Solutions lists the distinct local solutions that GlobalSearch found, best first.
	Solutions []Point
	// FEstimate is the expected value of f at X under Stochastic, where F is one draw, and FStdErr
	// is its standard error. Otherwise both are NaN.
	FEstimate, FStdErr float64
	// Fit is the zero value until a run with residuals has ended.
	Fit Fit
	// Front lists, for several objectives, each feasible point within f_worst that no other beats, in the
	// order of the first objective. X is the first of them, if there is one.
	Front []Point
}

// Point is an entry of the history: an evaluated or known point. A value is NaN if it failed or
// was not evaluated, and Violation is +Inf if that befell a constraint.
type Point struct {
	X         []float64
	F         float64
	C         []float64
	Violation float64
	// Residuals is nil unless the problem has them. They are all NaN if F is.
	Residuals []float64
	// Objectives is nil unless the problem has several. F is the first, and they are all NaN if it is.
	Objectives []float64
}

// StepKind says how an iteration ended. The numbers are part of the C ABI.
type StepKind int

// The kinds of step.
const (
	StepStart    StepKind = 0 // the start was evaluated
	StepModel    StepKind = 1 // the model search found a point outside the envelope
	StepKink     StepKind = 2 // the nonsmooth search did
	StepExtend   StepKind = 3 // extending the last successful direction did
	StepFrame    StepKind = 4 // a frame point did
	StepFiltered StepKind = 5 // the whole frame was envelope filtered, and shrinks
	StepEnd      StepKind = 6 // the run ended within the iteration
)

// String gives the kind's name, such as "model", or "" for a number that is no kind.
func (k StepKind) String() string {
	names := [...]string{"start", "model", "kink", "extend", "frame", "filtered", "end"}
	if k < 0 || int(k) >= len(names) {
		return ""
	}
	return names[k]
}

// Iteration is the record of one iteration. The last record of a run holds its result.
type Iteration struct {
	Evaluations int
	// Best indexes the best point so far in the history, or is -1; F and Violation are its values.
	Best         int
	F, Violation float64
	// FrameSize is the paper's delta, as a share of each variable's typical size.
	FrameSize float64
	Kind      StepKind
	// Frame indexes in the history the centre, and then the points polled, of the iteration's
	// bent frame. It is empty if the iteration had none.
	Frame []int
	// Descent numbers, from 0, the local solve of a global search to which the iteration belongs.
	Descent int
}
