package noise

import (
	"math"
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

func TestRoughnessTellsAParabolaFromScatterAndFromAnExplosion(t *testing.T) {
	positions := []float64{0, 1, 2, 3}
	if r := Along(positions, []float64{0, 3, 12, 27}, 0); math.Abs(r.Curvature-6) > 1e-9 || r.OffParabola > 1e-9 {
		t.Errorf("3 t^2 gives %+v", r)
	}
	if r := Along(positions, []float64{0, 1, -1, 0.5}, 0); r.Curvature != 0 || r.OffLine < 0.5 {
		t.Errorf("scatter gives %+v", r)
	}
	if r := Along(positions, []float64{0, 1, 1e3, 1e6}, 0); r != (Roughness{}) {
		t.Errorf("an explosion gives %+v", r)
	}
}

func TestRoughnessTellsOneStepFromScatter(t *testing.T) {
	positions := []float64{0, 1, 2, 3}
	if r := Along(positions, []float64{0, 0.01, 50, 49.99}, 0); math.Abs(r.Step-49.99) > 1e-9 {
		t.Errorf("a jump under noise gives %+v", r)
	}
	if r := Along(positions, []float64{0, 1, -1, 0.5}, 0); r.Step != 0 {
		t.Errorf("scatter gives %+v", r)
	}
}

func TestQuantum(t *testing.T) {
	if q := Quantum([]float64{0.003, -0.007, math.NaN(), 0.012, 0.004, 0}, 5); math.Abs(q-0.001) > 1e-9 {
		t.Errorf("three decimals give %g", q)
	}
	if q := Quantum([]float64{math.Pi, math.E, math.Sqrt2, math.Ln2, 1}, 5); q != 0 {
		t.Errorf("unrounded values give %g", q)
	}
}
