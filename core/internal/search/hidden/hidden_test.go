package hidden

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

func point(f, c float64) *eval.Point {
	return &eval.Point{X: []float64{0}, F: f, C: []float64{c}, Violation: max(c, 0)}
}

func oneInequality() *Constraints { return NewConstraints([]space.Limits{{Lower: math.Inf(-1)}}) }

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

func TestOutlierThatRecursIsASentinel(t *testing.T) {
	c, centre, first := oneInequality(), point(1, -1), point(1e20, -1)
	c.LearnOutlier(first, 0, centre)
	c.LearnOutlier(first, 0, centre)
	if !c.Complete(first, centre) {
		t.Error("one point made a sentinel")
	}
	c.LearnOutlier(point(1e20, -2), 0, centre)
	if c.Complete(first, centre) || c.Value(first, 1, centre) != -1 {
		t.Error("want f to fail at the sentinel, and c to keep its value")
	}
}

func TestYesOrNoNeedsExactlyTwoValuesAcrossTheLimit(t *testing.T) {
	for want, cases := range map[bool][][]float64{
		true:  {{-1, 1, -1, 1, math.NaN()}},
		false: {{-1, 1, -1, 1}, {-1, 1, -1, 1, 2}, {-1, -2, -1, -2, -1}, {-1, -1, -1, -1, 1}},
	} {
		for _, values := range cases {
			var points []*eval.Point
			for _, value := range values {
				points = append(points, point(0, value))
			}
			c := oneInequality()
			c.LearnYesOrNo(points)
			if c.YesOrNo(1) != want || c.Barred(points[1], points[0]) != want {
				t.Errorf("%v: yes/no is %v", values, c.YesOrNo(1))
			}
		}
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
	edge.Forgive()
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
