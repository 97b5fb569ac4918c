package ellipsoid

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// slab has one fixed variable, and a fixed total of the next two.
func slab() *space.Region {
	return &space.Region{
		Lower: []float64{5, 0, 0, -100}, Upper: []float64{5, 10, 10, 100},
		Rows: []space.Row{{A: []float64{0, 1, 1, 0}, Limits: space.Limits{Lower: 8, Upper: 8}}},
	}
}

func TestStepsAndPointsAgreeInsideTheRegion(t *testing.T) {
	region := slab()
	e := New(region, []float64{5, 3, 5, 0}, []float64{1, 2, 3, 40}, 0.1)
	e.Transform(dense.Matrix{{2, 1}, {0, 0.5}})
	step := []float64{0.7, -1.3}
	if back := e.Step(e.Point(step)); e.Dimension() != 2 || !floats.EqualApprox(back, step, 1e-9) {
		t.Errorf("%v came back as %v", step, back)
	}
	if x := e.Point([]float64{1e3, -1e3}); region.Violation(x) > 1e-12 {
		t.Errorf("%v is outside", x)
	}
}

func TestConfineKeepsAGridInReach(t *testing.T) {
	region := slab()
	region.SetGrid([]float64{0, 1, 0, 0})
	unit := []float64{1, 1, 1, 1}
	e := New(region, []float64{5, 3, 5, 0}, unit, 1e-3)
	e.Transform(dense.Matrix{{1, 0}, {0, 1e6}})
	e.Confine(0.25, 0.5, []float64{1, 10, 10, 200})
	for i, want := range []float64{0, 0.25, 0.25, 100} {
		if got := math.Hypot(e.metric.Axes()[0][i], e.metric.Axes()[1][i]); math.Abs(got-want) > 1e-9 {
			t.Errorf("variable %d has the extent %g; want %g", i, got, want)
		}
	}
}

func TestAxesThatAreTooThinAreRefused(t *testing.T) {
	e := New(slab(), []float64{5, 3, 5, 0}, []float64{1, 1, 1, 1}, 1)
	e.Transform(dense.Matrix{{1, 1}, {1, 1}})
	if math.Abs(e.Size()-1) > 1e-12 {
		t.Errorf("the size became %g", e.Size())
	}
}
