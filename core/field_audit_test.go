package core_test

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"testing"

	"fdfs/core"
)

// The published, field and stress tests see the solver as a user does. Each of their runs goes
// through a blackBox, which checks the promises that hold for every run.

type vec = []float64

var (
	unlimited = math.Inf(1)
	failed    = math.NaN()
)

func atMost(limit float64) core.Limits  { return core.Limits{Lower: -unlimited, Upper: limit} }
func atLeast(limit float64) core.Limits { return core.Limits{Lower: limit, Upper: unlimited} }
func exactly(level float64) core.Limits { return core.Limits{Lower: level, Upper: level} }

func kept(limits core.Limits) core.Limits {
	limits.KeepFeasible = true
	return limits
}

func linearRow(limits core.Limits, coefficients ...float64) core.Linear {
	return core.Linear{Coefficients: coefficients, Limits: limits}
}

type blackBox struct {
	x0, lower, upper vec
	linear           []core.Linear
	limits           []core.Limits
	f                func(x vec) float64
	c                func(x vec) vec
	jacobian         func(x vec) vec
	combined         bool
	known            []core.Known
	progress         func(core.Iteration, core.Point) bool
}

// visit holds what the functions gave at one point. It has NaN where they failed or were not called.
type visit struct {
	x, c   vec
	f      float64
	called core.Parts
	known  bool
	order  int // among the run's points
}

// auditedRun is the record of a run that the functions kept, beside the solver's own result.
type auditedRun struct {
	core.Result
	t       *testing.T
	box     blackBox
	options core.Options
	visits  []*visit
	byPoint map[string]*visit
	// repeats counts the calls of cheap constraints at points that the solver had forgotten.
	repeats int
}

// rememberedPoints is fewer than the solver keeps of those at which it called only a few cheap constraints.
const rememberedPoints = 20_000

func (b blackBox) problem() core.Problem {
	return core.Problem{
		X0: b.x0, Lower: b.lower, Upper: b.upper, Linear: b.linear, Nonlinear: b.limits,
		Known: b.known, Combined: b.combined, HasJacobian: b.jacobian != nil,
	}
}

func (b blackBox) begin(t *testing.T, options core.Options) *auditedRun {
	r := &auditedRun{t: t, box: b, options: options, byPoint: map[string]*visit{}}
	for _, point := range b.known {
		v := r.at(point.X)
		v.f, v.c, v.called, v.known = point.F, point.C, core.Objective|core.Constraints, true
	}
	return r
}

func (b blackBox) minimize(t *testing.T, options core.Options) *auditedRun {
	t.Helper()
	r := b.begin(t, options)
	functions := core.Functions{Objective: r.objective, Constraints: r.constraints, Progress: b.progress}
	if b.combined {
		functions.Objective, functions.Constraints = nil, nil
		functions.Simulation = func(x, c vec) float64 {
			r.constraints(x, c)
			return r.objective(x)
		}
	}
	if b.jacobian != nil {
		functions.Jacobian = func(x, jacobian vec) {
			r.call(x, core.Jacobian)
			copy(jacobian, b.jacobian(x))
		}
	}
	result, err := core.Minimize(b.problem(), functions, options)
	if err != nil {
		t.Fatal(err)
	}
	return r.end(result)
}

func bitsOf(values ...float64) string {
	var bytes []byte
	for _, value := range values {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(value+0)) // -0 + 0 is 0
	}
	return string(bytes)
}

func (r *auditedRun) at(x vec) *visit {
	v := r.byPoint[bitsOf(x...)]
	if v == nil {
		v = &visit{x: slices.Clone(x), f: failed, c: slices.Repeat(vec{failed}, len(r.box.limits)), order: len(r.visits)}
		r.byPoint[bitsOf(x...)], r.visits = v, append(r.visits, v)
	}
	return v
}

func (r *auditedRun) call(x vec, part core.Parts) *visit {
	v := r.at(x)
	switch cheap := r.options.CheapConstraints; {
	case v.called&part == 0:
	case cheap && part == core.Jacobian: // too large to keep for every point
	case cheap && v.called&core.Objective == 0 && len(r.visits)-v.order > rememberedPoints:
		r.repeats++
	default:
		r.t.Fatalf("part %d was evaluated twice at %v", part, x)
	}
	v.called |= part
	if !(r.box.boundViolation(x) <= 0) {
		r.t.Fatalf("evaluated at %v, outside the bounds", x)
	}
	if !r.onGrid(x) {
		r.t.Fatalf("evaluated at %v, off the grid", x)
	}
	for i, row := range r.box.linear {
		value, rounding := rowValue(row, x)
		if row.KeepFeasible && row.Lower < row.Upper && part == core.Objective && excess(row.Limits, value) > rounding {
			r.t.Fatalf("f was called at %v, across linear constraint %d", x, i)
		}
	}
	return v
}

func (r *auditedRun) objective(x vec) float64 {
	v := r.call(x, core.Objective)
	for i, limits := range r.box.limits {
		if limits.KeepFeasible && limits.Lower < limits.Upper && excess(limits, v.c[i]) > 0 {
			r.t.Fatalf("f was called at %v, where constraint %d was not known to hold (%g)", x, i, v.c[i])
		}
	}
	v.f = r.box.f(x)
	return v.f
}

func (r *auditedRun) constraints(x, c vec) {
	if len(c) > 0 {
		v := r.call(x, core.Constraints)
		v.c = r.box.c(x)
		copy(c, v.c)
	}
}

func isValue(v float64) bool { return math.Abs(v) < 1e100 }

func excess(limits core.Limits, value float64) float64 {
	if limits.Lower <= value && value <= limits.Upper {
		return 0 // even if it is infinite
	}
	if !isValue(value) {
		return unlimited
	}
	return max(0, limits.Lower-value, value-limits.Upper)
}

// rowValue also bounds how much another order of summation could differ.
func rowValue(row core.Linear, x vec) (value, rounding float64) {
	for i, a := range row.Coefficients {
		value += a * x[i]
		rounding += 1e-15 * math.Abs(a*x[i])
	}
	return value, rounding
}

func (b blackBox) bound(i int) core.Limits {
	limits := core.Limits{Lower: -unlimited, Upper: unlimited}
	if b.lower != nil {
		limits.Lower = b.lower[i]
	}
	if b.upper != nil {
		limits.Upper = b.upper[i]
	}
	return limits
}

func (b blackBox) boundViolation(x vec) (worst float64) {
	for i, value := range x {
		worst = max(worst, b.bound(i).Lower-value, value-b.bound(i).Upper)
	}
	return worst
}

// violation brackets the largest violation, which is uncertain by the rounding of the linear rows.
func (b blackBox) violation(x, c vec) (least, most float64) {
	least = b.boundViolation(x)
	for i, limits := range b.limits {
		least = max(least, excess(limits, c[i]))
	}
	most = least
	for _, row := range b.linear {
		value, rounding := rowValue(row, x)
		beyond := max(row.Lower-value, value-row.Upper)
		least, most = max(least, beyond-rounding), max(most, beyond+rounding)
	}
	return least, most
}

// mayCross reports whether a visit can be a step across a linear equality.
func (r *auditedRun) mayCross(v *visit) bool {
	return !v.known && slices.ContainsFunc(r.box.linear, func(row core.Linear) bool {
		value, rounding := rowValue(row, v.x)
		return row.Lower == row.Upper && math.Abs(value-row.Lower) > 3*rounding
	})
}

// onGrid asks for the float nearest to a decimal multiple of each step.
func (r *auditedRun) onGrid(x vec) bool {
	for i, value := range x {
		if whole := r.options.Integrality; whole != nil && whole[i%len(whole)] && value != math.Round(value) {
			return false
		}
		if steps := r.options.Granularity; steps != nil && steps[i%len(steps)] > 0 {
			step := steps[i%len(steps)]
			decimal, _ := strconv.ParseFloat(strconv.FormatFloat(math.Round(value/step)*step, 'g', 15, 64), 64)
			if value != decimal && math.Abs(value/step) < 1e12 {
				return false
			}
		}
	}
	return true
}

func (r *auditedRun) end(result core.Result) *auditedRun {
	r.t.Helper()
	r.Result = result
	if r.Status == core.Running || r.Status == core.InternalError || r.Message == "" {
		r.t.Fatalf("ended as %v: %q", r.Status, r.Message)
	}
	r.auditCounts()
	if r.options.Stochastic {
		r.auditDraw()
	} else {
		r.auditBestPoint()
	}
	return r
}

func (r *auditedRun) auditCounts() {
	r.t.Helper()
	count := func(parts core.Parts) (total int) {
		for _, v := range r.visits {
			if v.called&parts != 0 && !v.known {
				total++
			}
		}
		return total
	}
	charged := count(core.Objective | core.Constraints | core.Jacobian)
	if r.options.CheapConstraints {
		charged = count(core.Objective)
	}
	if budget := r.options.MaxEvaluations; r.Evaluations != charged || budget > 0 && charged > budget {
		r.t.Errorf("%d points were charged and %d reported, with maxfev %d", charged, r.Evaluations, budget)
	}
	if f, c := count(core.Objective), count(core.Constraints)+r.repeats; r.ObjectiveCalls != f || r.ConstraintCalls != c {
		r.t.Errorf("%d calls of f and %d of c were reported as %d and %d", f, c, r.ObjectiveCalls, r.ConstraintCalls)
	}
}

// auditDraw is auditBestPoint for a random function, where the point returned is not the luckiest draw.
func (r *auditedRun) auditDraw() {
	r.t.Helper()
	if v := r.byPoint[bitsOf(r.X...)]; r.Status.Success() && (v == nil || v.f != r.F || r.Violation > max(r.options.FeasibilityTol, 1e-8)) {
		r.t.Fatalf("%v at %v with f %g and violation %g; the functions saw %v", r.Status, r.X, r.F, r.Violation, v)
	}
}

func (r *auditedRun) auditBestPoint() {
	r.t.Helper()
	tolerance := r.options.FeasibilityTol
	if tolerance == 0 {
		tolerance = 1e-8
	}
	best := r.byPoint[bitsOf(r.X...)]
	least, most := unlimited, unlimited
	if best != nil && isValue(best.f) {
		least, most = r.box.violation(best.x, best.c)
	}
	if least < unlimited && (r.F != best.f || !slices.Equal(r.C, best.c) || r.Violation < least || r.Violation > most) {
		r.t.Errorf("reported f %g, c %v, violation %g at %v; they were %g, %v, %g", r.F, r.C, r.Violation, r.X, best.f, best.c, most)
	}
	if r.Status.Success() && least > tolerance {
		r.t.Errorf("false success: %v at %v with f %g and violation %g", r.Status, r.X, r.F, least)
	}
	if r.Status == core.Infeasible && most <= tolerance || r.Status == core.NothingEvaluated && least < unlimited && !best.known {
		r.t.Errorf("ended as %v at a point with f %g and violation %g", r.Status, r.F, most)
	}
	for _, v := range r.visits {
		// A known point outside the bounds or the rows is never preferred to one inside them.
		region := blackBox{lower: r.box.lower, upper: r.box.upper, linear: r.box.linear}
		if _, outside := region.violation(v.x, nil); v.known && (outside > tolerance || region.boundViolation(v.x) > 0 || !r.onGrid(v.x)) {
			continue
		}
		_, violation := r.box.violation(v.x, v.c)
		if r.mayCross(v) {
			continue // to measure its multiplier, which never gives the result
		}
		if isValue(v.f) && (max(violation, tolerance) < least || violation <= tolerance && v.f < r.F) {
			r.t.Fatalf("returned f %g and violation %g, but saw %g and %g at %v", r.F, r.Violation, v.f, violation, v.x)
		}
	}
}

func (r *auditedRun) wantStatus(statuses ...core.Status) *auditedRun {
	r.t.Helper()
	if !slices.Contains(statuses, r.Status) {
		r.t.Errorf("ended as %v after %d evaluations, at %v with f %g and violation %g; want %v",
			r.Status, r.Evaluations, r.X, r.F, r.Violation, statuses)
	}
	return r
}

func (r *auditedRun) wantX(tolerance float64, want ...float64) *auditedRun {
	r.t.Helper()
	for i := range want {
		if !(math.Abs(r.X[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
			r.t.Errorf("x is %v (%v, %d evaluations); want %v within %g", r.X, r.Status, r.Evaluations, want, tolerance)
			break
		}
	}
	return r
}

func (r *auditedRun) wantF(tolerance, want float64) *auditedRun {
	r.t.Helper()
	if !(math.Abs(r.F-want) <= tolerance*max(1, math.Abs(want))) {
		r.t.Errorf("f is %.10g (%v, %d evaluations); want %.10g within %g", r.F, r.Status, r.Evaluations, want, tolerance)
	}
	return r
}

func (r *auditedRun) wantConvergedTo(x ...float64) *auditedRun {
	r.t.Helper()
	return r.wantStatus(core.Converged).wantX(1e-4, x...)
}

// transcript is equal for two runs only if they called the same functions at the same points and
// gave the same result, bit for bit.
func (r *auditedRun) transcript() string {
	var numbers vec
	for _, v := range r.visits {
		numbers = append(append(numbers, v.x...), float64(v.called))
	}
	numbers = append(numbers, r.F, r.Violation, r.Noise, float64(r.Iterations), float64(r.Failures))
	return bitsOf(slices.Concat(numbers, r.X, r.Multipliers)...) + r.Message
}
