package trust

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// restoration makes a feasible point follow the centre. Steps come to a solution from outside, so a run
// that is cut short would otherwise hold nothing, or a point from long ago. An attempt is a few steps
// that are hardly longer than the way to the constraints, and aim inside each by its model's error.
type restoration struct {
	underWay bool
	// steps counts those of this attempt or the last, and setbacks those in a row that came little nearer.
	steps, setbacks int
	// reach bounds its steps.
	reach float64
	// ended is the length of the history when an attempt last ended or the centre was feasible, and
	// abandoned the centre at which the last one ended.
	ended     int
	abandoned *eval.Point
	// errors are each constraint's recent ones, as shares of what its slope gives over a step.
	errors  []float64
	retreat retreat
}

// emptyHandedMargin multiplies the steps that a budget keeps for an attempt while the run holds no feasible point,
// since a failure would then lose everything.
const emptyHandedMargin = 2

// Solver solves a subproblem in the way of a search.
type Solver func(subproblem.Problem) subproblem.Solution

// Restore takes a step towards a feasible point if one is due, and returns its point, or else nil. Next is the
// number of evaluations that the search would otherwise spend before it asks again.
func (r *Region) Restore(models subproblem.Functions, solve Solver, next int) *eval.Point {
	return r.RestoreBefore(0, models, solve, next)
}

// RestoreBefore is Restore for a search that is about to pause for so many evaluations, in which its centre will not move.
func (r *Region) RestoreBefore(pause int, models subproblem.Functions, solve Solver, next int) *eval.Point {
	a := &r.restoration
	if r.Scope.Feasible(r.centre) {
		r.endRestoration()
	} else if a.ended == 0 {
		a.ended = len(r.Scope.History())
	}
	due := a.underWay || r.restorationDue(next, pause)
	if due && a.retreat.outer == nil && r.Scope.Remaining() <= r.retreatCost() {
		r.beginRetreat()
	}
	if p := r.retreatOnce(); p != nil || !due {
		return p
	}
	step := r.restorationStep(models, solve)
	if step == nil {
		r.endRestoration()
		r.beginRetreat()
		return r.retreatOnce()
	}
	if !r.Scope.IsNew(r.local.Point(step)) || !r.worthRestoring(models.Values(step)[0]) {
		r.endRestoration()
		return nil
	}
	if !a.underWay {
		a.underWay, a.steps, a.setbacks = true, 0, 0
	}
	points, _ := r.Evaluate(step)
	r.judgeRestoration(points[0], models)
	return points[0]
}

// Restoring reports whether an attempt is under way.
func (r *Region) Restoring() bool {
	return r.restoration.underWay || r.restoration.retreat.outer != nil
}

func (r *Region) endRestoration() {
	a := &r.restoration
	a.underWay, a.ended, a.abandoned = false, len(r.Scope.History()), r.centre
}

// restorationDue gives the attempts a small share of the evaluations, and the last ones of the budget.
func (r *Region) restorationDue(next, pause int) bool {
	a := &r.restoration
	if r.Scope.Feasible(r.centre) || !r.centre.HasF() || !r.centre.HasC() {
		return false
	}
	// The search's first few steps gain more than any restoration could keep.
	begun := len(r.Scope.History()) > r.Scope.Variables()+leastWait/2
	if begun && r.Scope.Remaining() < next+r.restorationCost() && device.LastRestoration.On() {
		return !r.feasibleWithin(r.Scope.Remaining() / next)
	}
	wait := max(leastWait+r.Scope.Variables()/2, waitPerStep*a.steps)
	waited, arriving := len(r.Scope.History())+pause-a.ended, pause == 0 && r.feasibleWithin(leastWait)
	return r.centre != a.abandoned && waited >= wait*r.Scope.BatchSize && !arriving && device.Following.On()
}

// feasibleWithin reports whether the search's own steps will meet the constraints within so many more, at the
// rate of its last. That was a step of no attempt.
func (r *Region) feasibleWithin(steps int) bool {
	if len(r.trail) == 0 || r.centre == r.restoration.abandoned {
		return false
	}
	rate := r.centre.Violation / r.trail[len(r.trail)-1].Violation
	return r.centre.Violation*math.Pow(rate, float64(steps)) < r.Scope.Tolerance
}

// restorationCost is the number of steps that an attempt may need. Inequalities are met by aiming inside,
// but equalities only digit by digit.
func (r *Region) restorationCost() int {
	steps := 1 + math.Sqrt(float64(r.Scope.Variables()))/2
	if slices.ContainsFunc(r.Scope.Limits, space.Limits.Equality) {
		steps *= max(1, math.Log10(r.centre.Violation/r.Scope.Tolerance)/digitsPerRound)
	}
	if r.restoration.steps > 0 {
		steps = reserveMargin * float64(r.restoration.steps)
	}
	if !r.Scope.Feasible(r.Scope.Whole().Best()) {
		steps *= emptyHandedMargin
	}
	return int(min(math.Round(steps), mostRestorationSteps))
}

// worthRestoring reports whether a feasible point with this change of f would be better than what the run holds.
func (r *Region) worthRestoring(change float64) bool {
	best := r.Scope.Whole().Best()
	return !r.Scope.Feasible(best) || !(r.centre.F+change >= best.F-Significance*r.MeritNoise())
}

// restorationStep is nil if the models know no way to the constraints nearby.
func (r *Region) restorationStep(models subproblem.Functions, solve Solver) []float64 {
	a, n := &r.restoration, r.Scope.Variables()
	if a.errors == nil {
		a.errors = slices.Repeat([]float64{firstError / math.Sqrt(float64(n))}, len(r.Scope.Limits))
	}
	gradients, farthest := models.Gradients(make([]float64, n))[1:], r.farthestLimit(r.centre)
	limits, length := slices.Clone(r.Merit.limits), r.wayTo(r.Merit.limits, gradients, farthest)
	for i := range limits {
		limits[i] = limits[i].Tightened(min(errorMargin*a.errors[i]*length, farthest)*r.Merit.Slope(i+1) + r.Noise.Of(i+1))
	}
	if !a.underWay {
		a.reach = max(r.Radius.Value(), restorationRoom*farthest)
	}
	length = min(restorationRoom*r.wayTo(limits, gradients, farthest), a.reach)
	if !(length > 0 && length < restorationReach*r.Radius.Value()) {
		return nil
	}
	problem := r.Subproblem(models, length)
	problem.Limits, problem.Direct = limits, true
	if r.Scope.Region.Grid != nil {
		return r.restorationOnGrid(problem, solve)
	}
	if solution := solve(problem); r.restores(solution.Values) || a.underWay && r.Merit.violation(solution.Values) < slowRestoration*r.Merit.violation(nil) {
		return solution.Step
	}
	return nil
}

// wayTo is the length of the shortest step that meets linearised limits, or zero if there is none.
func (r *Region) wayTo(limits []space.Limits, gradients dense.Matrix, farthest float64) float64 {
	var near space.Linearised
	for i, gradient := range gradients {
		if r.Merit.Near(i+1, restorationReach*r.Radius.Value()) {
			near.Limits, near.Values, near.Gradients = append(near.Limits, limits[i]), append(near.Values, 0), append(near.Gradients, gradient)
		}
	}
	return dense.Norm(r.local.Restoration(near, 0, max(r.Radius.Value(), farthest)))
}

// restores reports whether such changes of the functions mend most of the violation.
func (r *Region) restores(changes []float64) bool {
	return r.Merit.violation(changes) <= unmetShare*r.Merit.violation(nil)
}

// restorationOnGrid first holds the grid variables. Then it lets them move and rounds them, and wherever
// that leaves a constraint unmet it aims further inside by as much.
func (r *Region) restorationOnGrid(problem subproblem.Problem, solve Solver) []float64 {
	if region := r.Scope.Region; region.HasContinuous() {
		held := problem
		held.Radius *= restorationRoom
		held.Linear = r.local.Boxed(region.Holding(r.centre.X), held.Radius)
		if solution := solve(held); r.restores(solution.Values) {
			return solution.Step
		}
	}
	for try := range gridRestorations {
		step := r.local.Step(r.local.Point(solve(problem).Step))
		values := problem.Values(step)
		if r.Merit.violation(values) == 0 || try == gridRestorations-1 && r.restores(values) {
			return step
		}
		for i, limits := range r.Merit.limits {
			problem.Limits[i] = problem.Limits[i].Tightened(float64(1+try) * math.Abs(limits.Excess(values[i+1])))
		}
		problem.Radius *= restorationRoom
		problem.Linear = r.local.Within(problem.Radius)
	}
	return nil
}

// farthestLimit is the greatest distance from p to a constraint that it violates.
func (r *Region) farthestLimit(p *eval.Point) (farthest float64) {
	for i, limits := range r.Scope.Limits {
		farthest = max(farthest, math.Abs(limits.Excess(p.C[i]))/r.Merit.Slope(i+1))
	}
	return farthest
}

// judgeRestoration learns the errors from a step's point, and moves there if that is nearer to the constraints.
// It ends the attempt if the point is feasible, or the steps lead nowhere.
func (r *Region) judgeRestoration(p *eval.Point, models subproblem.Functions) {
	a, left := &r.restoration, math.Inf(1)
	a.steps++
	if !math.IsNaN(r.Gain(p)) {
		step := r.local.Step(p.X)
		predicted, changes := models.Values(step), r.Merit.Changes(p)
		for i := range a.errors {
			a.errors[i] = max(math.Abs(changes[i+1]-predicted[i+1])/(r.Merit.Slope(i+1)*dense.Norm(step)), errorMemory*a.errors[i])
		}
		left = r.Merit.violation(changes) / r.Merit.violation(nil)
	}
	r.NoteTrial(p)
	if left < 1 {
		r.MoveTo(p)
	} else {
		a.reach = r.local.Distance(p.X) / setbackFall
	}
	if left < slowRestoration {
		a.setbacks = 0
	} else {
		a.setbacks++
	}
	if r.Scope.Feasible(p) || a.setbacks > mostSetbacks || a.steps >= mostRestorationSteps {
		r.endRestoration()
		r.beginRetreat()
	}
}
