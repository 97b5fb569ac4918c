package driver

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/method"
	"fdfs/core/internal/regression"
)

// detour looks for a way round constraints that only say no. They give a descent no slope, so it
// walks at random through the points that nothing else refuses and that would beat the best.
type detour struct {
	*Driver
	// refusals has an entry for each constraint, over the first seen points of the run.
	refusals []refusal
	seen     int
	// leads are the points that the walk could go on from, oldest first.
	leads []*evaluator.Point
	// own marks its own steps. The other means' points lie near the best, and would call it back there.
	own map[*evaluator.Point]bool
	// guided says that the last turn followed the trend of the refusals, as every other one does.
	guided bool
}

// refusal is the value with which a constraint has been violated, unless that varies.
type refusal struct {
	value  float64
	count  int
	varies bool
}

func newDetour(d *Driver) *detour {
	return &detour{Driver: d, own: map[*evaluator.Point]bool{}, refusals: make([]refusal, len(d.scope.Limits))}
}

// turn takes a few steps.
func (d *detour) turn() {
	d.survey()
	size, choices, worth := d.scope.BatchSize, 1, func(*evaluator.Point, []float64) float64 { return 0 }
	// The refusals' trend alone would hold the walk in a corner. Without a feasible point to go by, it
	// only leads to where one constraint is met at the others' cost.
	d.guided = !d.guided
	if from := d.lead(); from != nil && d.scope.Feasible(d.scope.Best()) && d.scope.Variables() <= mostCloudVariables {
		choices, worth = detourChoices, d.appraisal(from)
	}
	for range 1 + d.scope.Variables()/size {
		from := d.lead()
		if from == nil {
			break
		}
		xs := d.pokes(from.X, choices*size, shortestDetour, longestPoke)
		slices.SortStableFunc(xs, func(x, y []float64) int { return cmp.Compare(worth(from, y), worth(from, x)) })
		for _, p := range d.scope.Child().Evaluate(xs[:min(len(xs), size)]...) {
			d.own[p] = true
		}
	}
	d.reportSearch(d.current, method.KindExtend, d.leader.FrameSize())
}

func (d *detour) ready() bool { return d.lead() != nil }

// lead is the newest of the least refused leads, or nil. A constraint weighs as much as it has
// refused, so that the walk leaves a region where the others are met and that one never is.
func (d *detour) lead() (lead *evaluator.Point) {
	d.learn()
	least := math.MaxInt
	for _, p := range d.leads {
		weight := 0
		for i, r := range d.refusals {
			if d.violates(p, i) {
				weight += r.count
			}
		}
		// A smooth constraint can repeat a value along the axes that it does not depend on.
		if weight > d.scope.Variables() && (weight < least || weight == least && (d.own[p] || !d.own[lead])) {
			lead, least = p, weight
		}
	}
	return lead
}

// step leads from a point to x, in spans.
func (d *detour) step(from *evaluator.Point, x []float64) []float64 {
	step := dense.Along(x, -1, from.X)
	floats.Div(step, d.scatter.Spans())
	return step
}

// appraisal fits the recent points around a centre, and returns what a step is worth: its length, times
// the chance that the walk can go on from there, less any trend of the refusals.
func (d *detour) appraisal(centre *evaluator.Point) func(from *evaluator.Point, x []float64) float64 {
	history, n := d.scope.History(), d.scope.Variables()
	var steps dense.Matrix
	var weights, usable, refusals []float64
	for _, p := range history[max(len(history)-detourMemory, 0):] {
		step := d.step(centre, p.X)
		steps, weights = append(steps, step), append(weights, 1/(1+floats.Dot(step, step)/(detourWindow*detourWindow)))
		usable, refusals = append(usable, 0), append(refusals, d.refusalsAt(p))
		if d.valued(p) && !d.pointless(p) {
			usable[len(usable)-1] = 1
		}
	}
	trend := regression.Fit(regression.Richest(n, 2, 2*n+1), steps, weights, dense.Matrix{usable, refusals})
	return func(from *evaluator.Point, x []float64) float64 {
		here, there := trend.Values(d.step(centre, from.X)), trend.Values(d.step(centre, x))
		worth := min(1+detourCaution*(there[0]-here[0]), 1) * d.scatter.Distance(from.X, x)
		if d.guided {
			worth -= there[1] - here[1]
		}
		return worth
	}
}

// refusalsAt counts the constraints that say no at p, or is NaN if p has no values.
func (d *detour) refusalsAt(p *evaluator.Point) (count float64) {
	if !d.valued(p) {
		return math.NaN()
	}
	for i, r := range d.refusals {
		if !r.varies && d.violates(p, i) {
			count++
		}
	}
	return count
}

func (d *detour) valued(p *evaluator.Point) bool {
	return p.HasC() && math.Abs(p.F) < regression.Sentinel && d.scope.Admits(p)
}

// learn takes in the run's new points, and drops the leads that they have outdated.
func (d *detour) learn() {
	for _, p := range d.scope.History()[d.seen:] {
		if !d.valued(p) || d.scope.Feasible(p) {
			continue
		}
		for i, r := range d.refusals {
			if d.violates(p, i) {
				d.refusals[i] = refusal{p.C[i], r.count + 1, r.varies || r.count > 0 && r.value != p.C[i]}
			}
		}
		d.leads = append(d.leads, p)
	}
	d.seen = len(d.scope.History())
	d.leads = slices.DeleteFunc(d.leads[max(len(d.leads)-detourMemory, 0):], d.pointless)
}

// pointless reports whether p gains too little, or violates a constraint that a descent can follow.
func (d *detour) pointless(p *evaluator.Point) bool {
	for i, r := range d.refusals {
		if r.varies && d.violates(p, i) {
			return true
		}
	}
	best := d.scope.Best()
	return d.scope.Feasible(best) && p.F >= best.F-leastGain(d.leader)
}

func (d *detour) violates(p *evaluator.Point, i int) bool {
	return math.Abs(d.scope.Limits[i].Excess(p.C[i])) > d.scope.Tolerance
}
