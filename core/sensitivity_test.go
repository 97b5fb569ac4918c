package core_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"fdfs/core"
)

// roundedAround knows (0.5, 1.5), the least (x - 1)^2 + (y - 2)^2 under x + y <= 2, and points at the given
// distances from it. The outputs have seven digits.
func roundedAround(distances ...float64) core.Problem {
	printed := func(value float64) float64 {
		value, _ = strconv.ParseFloat(fmt.Sprintf("%.7g", value), 64)
		return value
	}
	p, random := core.Problem{X0: vec{0, 0}, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 2}}}, rand.New(rand.NewPCG(1, 2))
	for _, distance := range append(distances, 0) {
		for range 6 {
			x, y := 0.5+distance*random.NormFloat64(), 1.5+distance*random.NormFloat64()
			p.Known = append(p.Known, core.Known{X: vec{x, y}, F: printed((x-1)*(x-1) + (y-2)*(y-2)), C: vec{printed(x + y)}})
		}
	}
	return p
}

func TestReassessingDropsAWrongMultiplier(t *testing.T) {
	result := core.Result{X: vec{0.5, 1.5}, F: 0.5, C: vec{2}, Status: core.Converged, Active: []bool{false, false, true}, Multipliers: vec{0, 0, 7e5}}
	if got, err := core.Reassess(roundedAround(1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-7), core.Options{}, result); err != nil || !(math.Abs(got.Multipliers[2]-1) < 0.01) {
		t.Errorf("points at every distance gave %v and %v, want 1", got.Multipliers, err)
	}
	if got, err := core.Reassess(roundedAround(1e-7), core.Options{}, result); err != nil || !math.IsNaN(got.Multipliers[2]) {
		t.Errorf("points that show only rounding gave %v and %v", got.Multipliers, err)
	}
	if _, err := core.Reassess(core.Problem{X0: vec{0}}, core.Options{}, result); !errors.Is(err, core.ErrInvalid) {
		t.Errorf("another problem's result gave %v", err)
	}
}
