package driver

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sample"
)

// detour looks for a way round constraints that only say no. They give a descent no slope, so it
// walks, one variable at a time, through the points that nothing else refuses and that would beat the best.
type detour struct {
	*Driver
	// refusals has an entry for each constraint, over the first seen points of the run.
	refusals []refusal
	seen     int
	// leads are the points that the walk could go on from, oldest first.
	leads []*eval.Point
	// own marks its own steps. The other means' points lie near the best, and would call it back there.
	own   map[*eval.Point]bool
	sweep *sample.Sweep
}

// refusal is the value with which a constraint has been violated, unless that varies.
type refusal struct {
	value  float64
	count  int
	varies bool
}

func newDetour(d *Driver) *detour {
	return &detour{Driver: d, own: map[*eval.Point]bool{}, refusals: make([]refusal, len(d.scope.Limits))}
}

// turn takes a few steps.
func (d *detour) turn() {
	d.survey()
	if d.sweep == nil {
		d.sweep = d.scatter.NewSweep()
	}
	for range 1 + d.scope.Variables()/d.scope.BatchSize {
		from := d.lead()
		if from == nil {
			break
		}
		xs := d.newPoints(d.scope.BatchSize, func() []float64 { return d.sweep.Next(from.X) })
		for _, p := range d.scope.Child().Evaluate(xs...) {
			d.own[p] = true
		}
	}
	d.reportSearch(d.current, method.KindExtend, d.leader.FrameSize())
}

// promise is the most that f would gain at any lead.
func (d *detour) promise() (greatest float64) {
	for _, p := range d.leads {
		greatest = max(greatest, d.gain(d.scope.Best(), p))
	}
	return greatest
}

func (d *detour) ready() bool { return d.lead() != nil }

// lead is the newest of the least refused among the most promising leads, or nil. A constraint weighs as much
// as it has refused, so that the walk leaves a region where the others are met and that one never is.
func (d *detour) lead() (lead *eval.Point) {
	d.learn()
	least, greatest := math.MaxInt, d.promise()
	for _, p := range d.leads {
		if d.gain(d.scope.Best(), p) < leadShare*greatest {
			continue
		}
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

func (d *detour) valued(p *eval.Point) bool {
	return p.HasC() && !math.IsNaN(d.scope.Classifier.Value(p, 0)) && d.scope.Admits(p)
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
func (d *detour) pointless(p *eval.Point) bool {
	for i, r := range d.refusals {
		if r.varies && d.violates(p, i) {
			return true
		}
	}
	best := d.scope.Best()
	return d.scope.Feasible(best) && p.F >= best.F-leastGain(d.leader)
}

func (d *detour) violates(p *eval.Point, i int) bool {
	return math.Abs(d.scope.Limits[i].Excess(p.C[i])) > d.scope.Tolerance
}
