package bundle

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
)

// sampled returns samples of weight |x1 - 0.002| + curvature (x2 - 0.003)^2 around the origin.
func sampled(weight, curvature float64) (samples []Sample) {
	f := func(x []float64) float64 { return weight*math.Abs(x[0]-0.002) + curvature*(x[1]-0.003)*(x[1]-0.003) }
	random, x := rand.New(rand.NewPCG(1, 0)), []float64{0, 0}
	for range 10 {
		gradient := []float64{math.Copysign(weight, x[0]-0.002), 2 * curvature * (x[1] - 0.003)}
		samples = append(samples, Sample{Step: x, Value: f(x) - f([]float64{0, 0}), Gradient: gradient})
		x = dense.Scaled(0.01, dense.Gaussian(random, 2))
	}
	slices.SortFunc(samples, func(a, b Sample) int { return cmp.Compare(dense.Norm(a.Step), dense.Norm(b.Step)) })
	return samples
}

func TestAKinkGivesTwoPiecesWhoseMinimumLiesOnIt(t *testing.T) {
	model := Model{Pieces: [][]*Piece{Pieces(sampled(2, 1), 1e-4, false)}, Signs: []float64{1}}
	solution, binding := model.Solve(subproblem.Problem{Variables: 2, Radius: 1, Slopes: []float64{2}})
	if len(model.Pieces[0]) != 2 || len(binding[0]) != 2 || !floats.EqualApprox(solution.Step, []float64{0.002, 0.003}, 1e-5) {
		t.Errorf("%d pieces, %d binding, step %v; want 2, 2 and (0.002, 0.003)", len(model.Pieces[0]), len(binding[0]), solution.Step)
	}
}

func TestSamplesThatFaceEachOtherAcrossAnExpectedKinkStayApart(t *testing.T) {
	samples := []Sample{{Step: []float64{0}, Gradient: []float64{-1}}, {Step: []float64{2}, Gradient: []float64{1}}}
	if smooth, kinked := len(Pieces(samples, 1e-4, false)), len(Pieces(samples, 1e-4, true)); smooth != 1 || kinked != 2 {
		t.Errorf("%d pieces, and %d if kinks are expected; want 1 and 2", smooth, kinked)
	}
}

func TestStepStaysInTheEllipsoidAndWithinABound(t *testing.T) {
	plane := Pieces([]Sample{{Step: []float64{0, 0}, Gradient: []float64{-1, -1}}}, 1e-4, false)
	model := Model{Pieces: [][]*Piece{plane}, Signs: []float64{1}}
	problem := subproblem.Problem{Variables: 2, Radius: 1, Slopes: []float64{1}, Linear: []qp.Row{{Variable: 1, Lower: -1, Upper: 0.6}}}
	if solution, _, _ := model.SolveIn(dense.Matrix{{0.1, 0}, {0, 1}}, problem); !floats.EqualApprox(solution.Step, []float64{0.08, 0.6}, 1e-4) {
		t.Errorf("the step is %v; want (0.08, 0.6)", solution.Step)
	}
}

func TestStrongCurvatureIsNoKink(t *testing.T) {
	if pieces := Pieces(sampled(0, 1e6), 1e-4, false); len(pieces) != 1 {
		t.Errorf("a quadratic has %d pieces", len(pieces))
	}
}

func TestGentlePlanesStayApartBesideASteepOne(t *testing.T) {
	// These lie on max(x1, x2, 10 x3), and the first two face each other across their kink.
	samples := []Sample{
		{Step: []float64{1, 0, 0}, Value: 1, Gradient: []float64{1, 0, 0}},
		{Step: []float64{0, 1, 0}, Value: 1, Gradient: []float64{0, 1, 0}},
		{Step: []float64{0, 0, 2}, Value: 20, Gradient: []float64{0, 0, 10}},
	}
	if pieces := Pieces(samples, 1e-4, true); len(pieces) != 3 {
		t.Errorf("three planes give %d pieces", len(pieces))
	}
}
