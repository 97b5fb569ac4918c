// Package sizing tests the guess of each variable's size against the first values. A response that
// is lost in rounding or noise says larger; one that fails, saturates or dwarfs the function says smaller.
package sizing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Test corrects the sizes at the start. Its first points are those of [space.Local.Stencil], which a
// search on models needs anyway; if they are not free, it tests only the extraordinary sizes.
func Test(scope *eval.Scope, units *space.Units, start *eval.Point, radius float64, free bool) {
	if units.Steady() || !device.Sizing.On() {
		return
	}
	t := test{scope: scope, units: units, start: start, radius: radius, variables: make([]variable, len(start.X))}
	for i, size := range units.Sizes() {
		t.variables[i].settled = !free && size > 1/ordinary && size < ordinary
	}
	for range rounds {
		probed := t.probe()
		t.sortChanges()
		for _, i := range probed {
			v := &t.variables[i]
			size, settled := v.nextSize(t.response(i), units.Natural(i))
			if size != v.last().size {
				units.Resize(i, size)
			}
			v.settled = settled || units.Sizes()[i] == v.last().size || v.large > 0 && v.large < narrowBracket*v.small
		}
	}
	for i, v := range t.variables {
		if v.neverAnswered() {
			units.Resize(i, v.probes[0].size)
		}
	}
}

type test struct {
	scope     *eval.Scope
	units     *space.Units
	start     *eval.Point
	radius    float64
	variables []variable
	// changes holds for each function the sizes of its last changes by the variables, rising, without the zeros.
	changes dense.Matrix
}

// probe steps along each unsettled variable, the other way if that fails, and returns those that had room.
func (t *test) probe() (probed []int) {
	local := t.scope.Region.At(t.start.X, t.units.Sizes())
	steps := local.Axes(t.radius, func(i int) bool { return !t.variables[i].settled })
	for i, step := range steps {
		if step != nil {
			probed, t.variables[i].probes = append(probed, i), append(t.variables[i].probes, probe{size: local.Unit[i]})
		}
	}
	for _, sign := range []float64{1, -1} {
		var asked []int
		var xs [][]float64
		for _, i := range probed {
			if step := local.Project(dense.Scaled(sign, steps[i])); t.variables[i].last().changes == nil && dense.Norm(step) > 0 {
				asked, xs = append(asked, i), append(xs, local.Point(step))
			}
		}
		for j, p := range t.scope.Evaluate(xs...) {
			if p.HasC() && (p.HasF() || !t.start.HasF() || !t.scope.Feasible(p)) {
				t.variables[asked[j]].last().changes = floats.SubTo(p.Values(), p.Values(), t.start.Values())
			}
		}
	}
	return probed
}

// response sets the last changes by variable i against the functions' values, and against their
// changes by the other variables.
func (t *test) response(i int) (r response) {
	for k, change := range t.variables[i].last().changes {
		if !(math.Abs(change) > 0) {
			continue
		}
		value, peers := math.Abs(t.start.Value(k)), t.peers(k, math.Abs(change))
		share := math.Abs(change) / max(value, peers)
		if share > r.share {
			r.share, r.function = share, k
		}
		if peers > 0 {
			r.outsized = max(r.outsized, share)
		}
		// A constraint is often zero by design, so its value alone is no measure.
		if k == 0 && value > 0 {
			r.dwarfing = math.Abs(change) / value
		}
	}
	return r
}

func (t *test) sortChanges() {
	t.changes = make(dense.Matrix, t.scope.Functions())
	for k := range t.changes {
		for _, v := range t.variables {
			if len(v.probes) > 0 && v.last().changes != nil && math.Abs(v.last().changes[k]) > 0 {
				t.changes[k] = append(t.changes[k], math.Abs(v.last().changes[k]))
			}
		}
		slices.Sort(t.changes[k])
	}
}

// peers is the lower median of the changes of function k without one variable's own, or zero.
func (t *test) peers(k int, own float64) float64 {
	changes := t.changes[k]
	if len(changes) < 2 {
		return 0
	}
	middle := (len(changes) - 2) / 2
	if own <= changes[middle] {
		middle++
	}
	return changes[middle]
}
