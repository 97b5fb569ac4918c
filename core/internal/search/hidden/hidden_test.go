package hidden

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
)

func point(f, c float64) *eval.Point {
	return &eval.Point{Record: &eval.Record{X: []float64{0}}, F: f, C: []float64{c}, Violation: max(c, 0)}
}

func oneInequality() *Constraints {
	return NewConstraints(evaltest.Functions{Variables: 1, C: make([]func([]float64) float64, 1)}.Scope())
}

func TestConstraintIsAWallUntilFHasAValueBeyondIt(t *testing.T) {
	c, centre, beyond := oneInequality(), point(0, -1), point(math.NaN(), 1)
	if c.Barred(beyond, centre) || c.Walled() {
		t.Error("a failure beyond a constraint is barred, or asking made a wall")
	}
	c.LearnWalls(beyond, centre)
	if !c.Wall(1) || !c.Barred(point(math.NaN(), -1), centre) {
		t.Error("there is no wall, or it explains a failure inside it")
	}
	c.LearnWalls(point(3, 2), centre)
	if c.Wall(1) || !c.Barred(beyond, centre) {
		t.Error("the wall outlived a value beyond it")
	}
}

func TestAGapInTheRisesIsSuspectedAndAJumpStandsUntilRefuted(t *testing.T) {
	c, centre, near := oneInequality(), point(0, -1), point(5, -1)
	rises := []Rise{{nil, 0.1, 1}, {nil, 0.2, 3}, {near, 5, 2}, {nil, 5.3, 5}}
	if c.ReviewJump(rises) != near || c.Barred(near, centre) {
		t.Fatal("the gap is not suspected, or counts before a probe has decided")
	}
	c.SetJump(5)
	if c.ReviewJump(rises) != nil || !c.Barred(near, centre) {
		t.Error("the jump does not stand")
	}
	if c.ReviewJump(append(rises, Rise{nil, 2.5, 1.5})) != nil || c.Barred(near, centre) {
		t.Error("the jump outlived a value in its middle")
	}
}

// rightwards is the objective -s1.
type rightwards struct{}

func (rightwards) Values(s []float64) []float64              { return []float64{-s[0]} }
func (rightwards) Gradients([]float64) dense.Matrix          { return dense.Matrix{{-1, 0}} }
func (rightwards) AddHessian(_, _ []float64, _ dense.Matrix) {}

func TestRepeatedFailuresRaiseAFenceAndPassesRemoveIt(t *testing.T) {
	var neighbours []Neighbour
	for y := -1.0; y <= 1; y += 0.25 {
		neighbours = append(neighbours, Neighbour{Step: []float64{0.3, y}, Good: true}, Neighbour{Step: []float64{0.5, y}, Barred: true})
	}
	var edge Edge
	reach := func() float64 {
		edge.Place(neighbours, 2, rand.New(rand.NewPCG(1, 0)))
		return edge.Solve(subproblem.Problem{Functions: rightwards{}, Variables: 2, Radius: 0.7, Slopes: []float64{1}}).Step[0]
	}
	for range suspiciousFailures {
		if reach() < 0.69 {
			t.Fatalf("a fence stands after %d failures", edge.Failures())
		}
		edge.AfterFailure(true)
	}
	edge.ResetFailures()
	if s := reach(); s < 0.1 || s > 0.5 || !edge.Binding() {
		t.Errorf("the fenced step reaches %g", s)
	}
	for range reassuringPasses {
		edge.AfterValue()
	}
	if reach() < 0.69 || edge.Fenced() {
		t.Error("the fence outlived the failures")
	}
}
