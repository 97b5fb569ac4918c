package noise

import (
	"testing"
)

func TestTheUsersLevelOutweighsProbesAndModels(t *testing.T) {
	l := NewLevels(2, []float64{0.1}, 0.5, 1e-6)
	for k := range 2 {
		l.Measure(k, Probe{Level: 0.3})
		l.Refine(k, 0.2)
	}
	if l.Of(0) != 0.1 || l.Of(1) != 0.2 {
		t.Errorf("the levels are %g and %g", l.Of(0), l.Of(1))
	}
	l.Reset()
	if l.Of(0) != 0.1 || l.Of(1) != 0 {
		t.Errorf("after a reset the levels are %g and %g", l.Of(0), l.Of(1))
	}
}

func TestFloorLiesBetweenTheRadii(t *testing.T) {
	l := NewLevels(1, nil, 0.5, 1e-6)
	for asked, want := range map[float64]float64{1e-9: 1e-6, 1e-3: 1e-3, 7: 0.25} {
		l.SetFloor(asked)
		if l.Floor() != want || l.Noisy() != (want > 1e-6) {
			t.Errorf("asked for %g, the floor is %g and noisy %v", asked, l.Floor(), l.Noisy())
		}
	}
}
