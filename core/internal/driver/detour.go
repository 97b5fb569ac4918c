package driver

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sample"
)

// detour is the strategy that looks for a way round yes/no constraints. They give a descent no slope, so
// it walks, one variable at a time, through the points that nothing else refuses and that would beat the best.
type detour struct {
	run      *run
	descents *descents
	// leads are the points that the walk could go on from, oldest first, among the first seen of the run.
	leads []*eval.Point
	seen  int
	// own marks its own steps. The other strategies' points lie near the best, and would call it back there.
	own   map[*eval.Point]bool
	sweep *sample.Sweep
}

func newDetour(r *run, d *descents) *detour {
	return &detour{run: r, descents: d, own: map[*eval.Point]bool{}}
}

func (d *detour) Share() float64 {
	r, leader := d.run, d.descents.leader
	switch {
	case !device.Detours.On() || !r.Local.ModelSearch && !r.Global || !r.plan.hasRoom(r.simplices(closingReserve)) || !r.hasBest():
		return 0
	case !r.Global && d.leadsToFirstFeasiblePoint() && d.ready():
		return schedule.Urgent
	case !r.Global || r.racing() || !d.ready():
		return 0
	case r.scope.Feasible(r.scope.Best()) && leader.Variation() > 0 && len(d.own) > 0:
		return min(max(promiseShare*d.promise()/leader.Variation(), leastDetourShare), greatestDetourShare)
	}
	return detourShare
}

// leadsToFirstFeasiblePoint reports whether a local run has long been without one, and is getting no nearer.
// Until then its descent looks around by itself, and farther than a detour.
func (d *detour) leadsToFirstFeasiblePoint() bool {
	r, leader := d.run, d.descents.leader
	stranded := !r.scope.Feasible(r.scope.Best()) && leader.Paused() && leader.Cost >= r.simplices(firstLook) && leader.Blocked()
	return stranded && len(d.own) < r.simplices(detourPatience)
}

// Turn takes a few steps.
func (d *detour) Turn() {
	r := d.run
	if d.sweep == nil {
		d.sweep = r.sampler().NewSweep()
	}
	for range 1 + r.scope.Variables()/r.scope.BatchSize {
		from := d.lead()
		if from == nil {
			break
		}
		xs := r.scope.DrawNew(r.scope.BatchSize, func() []float64 { return d.sweep.Next(from.X) })
		if len(xs) == 0 {
			d.leads = slices.DeleteFunc(d.leads, func(p *eval.Point) bool { return p == from }) // a grid has run out there
		}
		for _, p := range r.scope.Evaluate(xs...) {
			d.own[p] = true
		}
	}
	r.reportSearch(r.current, method.Step{Kind: method.KindExtend, FrameSize: d.descents.leader.FrameSize()})
}

// promise is the most that f would gain at any lead.
func (d *detour) promise() (greatest float64) {
	for _, p := range d.leads {
		greatest = max(greatest, d.run.gain(d.run.scope.Best(), p))
	}
	return greatest
}

func (d *detour) ready() bool { return d.lead() != nil }

// lead is the newest of the least refused among the most promising leads, or nil. A constraint weighs as much
// as it has refused, so that the walk leaves a region where the others are met and that one never is.
func (d *detour) lead() (lead *eval.Point) {
	scope := d.run.scope
	d.leads, d.seen = append(d.leads, scope.History()[d.seen:]...), len(scope.History())
	d.leads = slices.DeleteFunc(d.leads, d.pointless)
	d.leads = d.leads[max(len(d.leads)-detourMemory, 0):]
	least, greatest := math.MaxInt, d.promise()
	for _, p := range d.leads {
		weight := scope.Classifier.RefusalWeight(p)
		preferred := weight < least || weight == least && (d.own[p] || !d.own[lead])
		if preferred && d.run.gain(scope.Best(), p) >= leadShare*greatest {
			lead, least = p, weight
		}
	}
	return lead
}

// pointless reports whether p gains too little, or is not held back by yes/no constraints alone.
func (d *detour) pointless(p *eval.Point) bool {
	scope := d.run.scope
	if !scope.Admits(p) || scope.Feasible(p) || math.IsNaN(scope.Classifier.Value(p, 0)) {
		return true
	}
	for i, limits := range scope.Limits {
		if math.Abs(limits.Excess(p.C[i])) > scope.Tolerance && !scope.Classifier.YesNo(i+1) {
			return true
		}
	}
	return scope.Feasible(scope.Best()) && p.F >= scope.Best().F-d.descents.leader.LeastGain()
}
