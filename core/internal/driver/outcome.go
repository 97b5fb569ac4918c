package driver

import (
	"slices"

	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/space"
)

const (
	// heavyNoise is the share of f's scale from which noise may hide a valley from a frame.
	heavyNoise = 3e-3
	// heavyRoughness is the share of f's scale from which roughness that is not random may hide a valley.
	heavyRoughness = 0.03
	// farForNoise is the multiple of its magnitude at the start at which a variable has run off under noise.
	farForNoise = 1e6
)

// search spends the evaluations up to the horizon. A random function, declared or not, is then averaged
// around the minima that single values have led to.
func (d *Driver) search(portfolio *schedule.Scheduler) {
	for again := d.Stochastic && !d.averaging.exact; again; again = d.averaging.astray {
		d.plan.locating = true
		if d.averaging.astray {
			d.descents.advance(d.descents.from(d.scope.Best(), 0))
		}
		d.schedule(portfolio)
		d.plan.locating = false
		d.average()
	}
	if d.averaged() {
		return
	}
	d.schedule(portfolio)
	if d.plan.locating {
		d.plan.locating = false
		d.average()
		if d.averaging.exact {
			d.schedule(portfolio)
		}
		return
	}
	// Noise may show only at the minimum, after all that dwarfed it has gone.
	leader := d.descents.leader
	if d.descents.leads(leader) && (d.Stochastic && leader.NoiseLevel() > 0 || d.drowned()) {
		d.average()
	}
}

// drowned reports whether noise may hide a descent from the leader's frame. A frame follows the axes, so
// without models behind it any noise may hide a valley. With them it must be heavy. If the user has
// declared it, or it is heavy only beside f's variation, the frame must also be unlike a bowl's.
func (d *Driver) drowned() bool {
	leader := d.descents.leader
	declared := len(d.Local.Noise) > 0 && d.Local.Noise[0] > 0
	frame := leader.Outcome.Frame
	switch {
	case leader.NoiseShare() == 0:
		return false
	case leader.Outcome.Unguarded && !d.Global && d.scope.Region.Grid == nil && !d.heldAfterModels():
		return true
	}
	heavyNearby := leader.NoiseLevel() > heavyNoise*min(frame.Variation, frame.Scale)
	if declared {
		return heavyNearby && !frame.Even(d.scope.Region)
	}
	return d.MeasuredNoise() && (leader.NoiseShare() > heavyNoise || heavyNearby && frame.Outreaches(d.scope.Region))
}

// heldAfterModels reports whether frames have only finished the models' work, against a limit of a constrained
// problem. The models have then looked along it, and averaging seldom settles there.
func (d *Driver) heldAfterModels() bool {
	return d.Local.ModelSearch && len(d.scope.Limits) > 0 && d.descents.leader.Outcome.Frame.Held()
}

// foreseesAveraging reports whether a global search has met such noise, and must keep evaluations for it.
func (d *Driver) foreseesAveraging() bool {
	return !d.averaging.begun() && d.drowned() && d.descents.leader.AtNoiseFloor()
}

func (d *Driver) average() {
	centres := []*eval.Point{d.descents.leader.Centre()}
	if centres[0] != nil && !d.scope.Feasible(centres[0]) && d.scope.Feasible(d.scope.Best()) {
		centres[0] = d.scope.Best()
	}
	if d.Global {
		centres = d.basins.contenders(rivalDistance, mostRivals)
	}
	d.averaging.begin(centres, d.descents.leader)
	d.schedule(schedule.New(d.averaging))
}

// outcome is how the run would end now. Every success leaves by here, and so passes the gate.
func (d *Driver) outcome() method.Outcome {
	leader, verdict := d.descents.leader, d.averaging.verdict()
	outcome := method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.Unexamined}}
	switch {
	case verdict.Point != nil && (verdict.Feasible || leader.Outcome.Ending != method.Infeasible || d.scope.Feasible(d.Best())):
		outcome = method.Outcome{Ending: method.NoiseFloor, Claim: d.averaging.claim()}
	case leader.Ended && (verdict.Point != nil || d.descents.leads(leader)):
		outcome = leader.Outcome
		if outcome.Success() && d.drowned() {
			outcome.Claim.Doubt = d.doubtOfRoughness()
		}
	case !d.hasBest() || !d.scope.Best().HasF():
		outcome.Ending = method.NothingEvaluated
	}
	if (outcome.Success() || outcome.Claim.Doubt == gate.Kink) && d.hasRunOff(outcome.Claim.Point) {
		outcome.Claim.Doubt = gate.RunOff
	}
	return outcome.Gated(d.scope)
}

// doubtOfRoughness is that about a frame under heavy noise, where averaging has had no room, or has found
// f not to be random. On a staircase a frame has looked past the nearest steps, so that is no doubt.
func (d *Driver) doubtOfRoughness() gate.Doubt {
	leader, best := d.descents.leader, d.scope.Best()
	level := slices.ContainsFunc(d.scope.History(), func(p *eval.Point) bool { return p.F == best.F && p.Index < d.averaging.known && p != best })
	switch {
	case !d.averaging.exact && leader.AtNoiseFloor() && !level:
		return gate.Unsettled
	case leader.NoiseShare() > heavyRoughness && !level:
		return gate.TooRough
	}
	return gate.None
}

// hasRunOff reports whether a point lies so far from the run's start that measured noise may be cancellation.
func (d *Driver) hasRunOff(p *eval.Point) bool {
	units := space.NewUnits(d.scope.Region, d.Local.Start, d.Local.Scale)
	return (d.MeasuredNoise() || d.descents.leader.Uneven()) && method.LiesBeyond(d.scope.Region, units, p, farForNoise)
}
