package frame

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/space"
)

func randomConstraints(random *rand.Rand, n, count int) []Constraint {
	constraints := make([]Constraint, count)
	for i := range constraints {
		normal := dense.Gaussian(random, n)
		constraints[i] = Constraint{Normal: dense.Scaled(1/dense.Norm(normal), normal), Weight: 1}
	}
	return constraints
}

// positiveBasis is V+ of equation (9).
func positiveBasis(w *WorkingSet, nullSpace dense.Matrix) (basis dense.Matrix) {
	for _, u := range nullSpace {
		basis = append(basis, u, dense.Scaled(-1, u))
	}
	return slices.Concat(basis, w.Inward(), w.Outward(math.Inf(1)))
}

// inCone reports whether v is a non-negative combination of the generators: by Moreau's theorem,
// whether its projection on their polar cone is zero.
func inCone(v []float64, generators dense.Matrix) bool {
	var rows []qp.Row
	for _, g := range generators {
		rows = append(rows, qp.Row{A: g, Lower: math.Inf(-1)})
	}
	solution, ok := qp.Solve(nil, dense.Scaled(-1, v), rows)
	return ok && dense.Norm(solution.P) < 1e-7
}

// Equation (9) and Theorem 3.1. The empty subset is the claim that V+ spans positively.
func TestPositiveBasisHoldsTheGeneratorsOfEverySubCone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 60 {
		n := 1 + random.IntN(6)
		constraints := randomConstraints(random, n, random.IntN(min(n, 4)+1))
		w := NewWorkingSet(constraints, n, 1, 0, random, nil)
		basis := positiveBasis(w, []dense.Matrix{w.RotatedNullSpace(random), w.AxialNullSpace()}[random.IntN(2)])
		if len(basis) != 2*n {
			t.Fatalf("%d directions in %d dimensions", len(basis), n)
		}
		if inCone(basis[0], basis[1:]) {
			t.Fatal("a proper subset spans positively, so V+ is no positive basis")
		}
		for subset := range 1 << len(constraints) {
			outside := func(v []float64) bool {
				for i, c := range constraints {
					if subset>>i&1 == 1 && floats.Dot(c.Normal, v) > 1e-9 {
						return true
					}
				}
				return false
			}
			generators := slices.DeleteFunc(slices.Clone(basis), outside)
			for range 40 {
				if v := dense.Gaussian(random, n); !outside(v) && !inCone(v, generators) {
					t.Fatalf("the directions inside sub-cone %b do not generate %v", subset, v)
				}
			}
		}
	}
}

// Equation (11).
func TestDescentLowersEveryWorkingConstraintAtUnitRate(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 200 {
		n := 1 + random.IntN(8)
		constraints := randomConstraints(random, n, 1+random.IntN(n+2))
		w := NewWorkingSet(constraints, n, 1, 0, random, nil)
		if len(w.Members) != min(n, len(constraints)) || w.Degenerate != (len(constraints) > n) {
			t.Fatalf("%d members of %d constraints in %d dimensions", len(w.Members), len(constraints), n)
		}
		for _, i := range w.Members {
			if rate := floats.Dot(constraints[i].Normal, w.Descent()); math.Abs(rate+1) > 1e-9 {
				t.Fatalf("a . w_d = %g", rate)
			}
		}
	}
}

// Equation (7) and the implicit rule.
func TestWorkingSetTakesTheNearestIndependentConstraints(t *testing.T) {
	constraints := []Constraint{
		{Normal: []float64{1, 0, 0}, Value: -0.02},
		{Normal: []float64{1, 1e-7, 0}, Value: -0.01},
		{Normal: []float64{0, 1, 0}, Value: -0.5},
		{Normal: []float64{0, 0, 1}, Equality: true},
	}
	random := rand.New(rand.NewPCG(3, 0))
	w := NewWorkingSet(constraints, 3, 0.1, 0, random, nil)
	if !slices.Equal(w.Members, []int{3, 1}) || !w.Degenerate {
		t.Errorf("the members are %v, degenerate %v; want [3 1], true", w.Members, w.Degenerate)
	}
	for _, v := range positiveBasis(w, w.RotatedNullSpace(random)) {
		if math.Abs(v[2]) > 1e-12 {
			t.Errorf("%v leaves the equality", v)
		}
	}
}

func TestNullSpaceDirectionsBecomeDense(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	target, best := []float64{0, 0.6, 0.8}, 0.0
	for range 200 {
		for _, v := range NewWorkingSet([]Constraint{{Normal: []float64{1, 0, 0}}}, 3, 1, 0, random, nil).RotatedNullSpace(random) {
			best = max(best, floats.Dot(v, target))
		}
	}
	if best < 0.999 {
		t.Errorf("no direction came closer to %v than a cosine of %g", target, best)
	}
}

// curvedFrame is a frame for the constraints Value + Normal . s + bends[i] |s|^2 <= 0.
func curvedFrame(constraints []Constraint, bends []float64, delta float64) *Frame {
	f := &Frame{Constraints: constraints, Delta: delta, Tau: delta * delta}
	f.Probe = func(step []float64) (float64, []float64) {
		values := f.linear(step)
		floats.AddScaled(values, floats.Dot(step, step), bends)
		return space.Violation(len(values), func(i int) float64 { return max(values[i], 0) }), values
	}
	f.H, _ = f.Probe(make([]float64, len(constraints[0].Normal)))
	return f
}

func TestBentPointsMeet12And14(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	bent := 0
	for range 300 {
		n, delta := 2+random.IntN(5), math.Pow(10, -1-4*random.Float64())
		constraints := randomConstraints(random, n, 1+random.IntN(n-1))
		for i := range constraints {
			constraints[i].Value = delta * float64(random.IntN(3)-1) * random.Float64()
		}
		f := curvedFrame(constraints, dense.Gaussian(random, len(constraints)), delta)
		w := NewWorkingSet(constraints, n, 1, 0, random, nil)
		if !f.Backtrack(w.Descent()) {
			t.Fatal("(12) failed with exact gradients")
		}
		hw, _ := f.Probe(dense.Scaled(delta, f.ws))
		if hw > f.H {
			t.Fatalf("(12): h rose from %g to %g", f.H, hw)
		}
		for _, v := range positiveBasis(w, w.RotatedNullSpace(random)) {
			alpha := f.Bend(v)
			step := f.Step(v, alpha)
			if h, _ := f.Probe(step); !f.Vanishes(step) && h > max(f.H-f.Tau, hw) {
				t.Fatalf("(14): h is %g at alpha %g, above %g", h, alpha, max(f.H-f.Tau, hw))
			}
			if alpha > 0 && alpha < 1 {
				bent++
			}
		}
	}
	if bent < 300 {
		t.Errorf("only %d directions were bent part of the way", bent)
	}
}

func TestBacktrackingFailsOnAWrongGradient(t *testing.T) {
	f := curvedFrame([]Constraint{{Normal: []float64{1, 0}, Weight: 1}}, []float64{0}, 0.1)
	probe := f.Probe
	f.Probe = func(step []float64) (float64, []float64) { return probe(dense.Scaled(-1, step)) }
	if f.Backtrack([]float64{-1, 0}) {
		t.Error("an ascent direction passed (12)")
	}
}

// Theorem 4.3 on the circle of section 4, x1^2 + x2^2 <= 9 at (3, 0).
func TestBendingOfTangentsTendsToZero(t *testing.T) {
	for delta := 1.0; delta > 1e-7; delta /= 10 {
		f := curvedFrame([]Constraint{{Normal: []float64{1, 0}, Weight: 1}}, []float64{1.0 / 6}, delta)
		f.Backtrack([]float64{-1, 0})
		for _, v := range [][]float64{{0, 1}, {0, -1}} {
			// The least alpha is about delta / 6.
			if alpha := f.Bend(v); alpha < delta/10 || alpha > delta/3 {
				t.Errorf("delta %g: alpha is %g", delta, alpha)
			}
		}
		if alpha := f.Bend([]float64{-1, 0}); alpha != 0 {
			t.Errorf("delta %g: the inward direction was bent by %g", delta, alpha)
		}
	}
}
