package core

import (
	"math"

	"fdfs/core/internal/space"
)

// resolveGrid merges integrality into granularity, which is left nil if every variable is continuous.
func (o *Options) resolveGrid(p Problem) error {
	n := len(p.X0)
	whole, err := broadcast("integrality", o.Integrality, n, "variables")
	if err != nil {
		return err
	}
	steps, err := broadcast("granularity", o.Granularity, n, "variables")
	if err != nil {
		return err
	}
	if steps == nil {
		steps = make([]float64, n)
	}
	lower, upper := p.bounds()
	o.Granularity = nil
	for i := range steps {
		if whole != nil && whole[i] {
			if steps[i] != math.Trunc(steps[i]) {
				return invalid("variable %d is an integer, and its granularity %g is not", i, steps[i])
			}
			steps[i] = max(steps[i], 1)
		}
		if steps[i] == 0 {
			continue
		}
		o.Granularity = steps
		if least, most := space.NewStep(steps[i]).Within(lower[i], upper[i]); least > most {
			return invalid("the bounds of variable %d, [%g, %g], hold no multiple of its step %g", i, lower[i], upper[i], steps[i])
		}
	}
	return nil
}

// region holds the bounds, moved inwards onto the grid.
func (o Options) region(p Problem) *space.Region {
	region := &space.Region{}
	region.Lower, region.Upper = p.bounds()
	region.SetGrid(o.Granularity)
	return region
}
