package subproblem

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

type quadratics struct {
	gradients dense.Matrix
	hessians  []dense.Matrix
	calls     int
}

func (q *quadratics) Values(s []float64) (values []float64) {
	q.calls++
	for k, g := range q.gradients {
		values = append(values, floats.Dot(g, s)+floats.Dot(s, q.hessians[k].Times(s))/2)
	}
	return values
}

func (q *quadratics) Gradients(s []float64) (gradients dense.Matrix) {
	for k, g := range q.gradients {
		gradients = append(gradients, dense.Along(g, 1, q.hessians[k].Times(s)))
	}
	return gradients
}

func (q *quadratics) AddHessian(_, weights []float64, sum dense.Matrix) {
	for k, hessian := range q.hessians {
		for i, row := range hessian {
			floats.AddScaled(sum[i], weights[k], row)
		}
	}
}

// randomProblem is convex and admits the zero step, or else is anything: nonconvex, inconsistent,
// with repeated and vanishing gradients.
func randomProblem(random *rand.Rand, convex bool) Problem {
	n, q := 1+random.IntN(6), &quadratics{}
	p := Problem{Functions: q, Variables: n, Radius: math.Pow(10, 1-4*random.Float64())}
	for k := range 1 + random.IntN(2*n) {
		gradient, hessian := dense.Gaussian(random, n), dense.NewLower(n)
		for range random.IntN(n + 1) {
			sign := 1.0
			if !convex {
				sign = random.NormFloat64()
			}
			hessian.AddOuter(sign/p.Radius, dense.Gaussian(random, n))
		}
		limits := space.Limits{Lower: math.Inf(-1), Upper: p.Radius * (0.01 + random.Float64())}
		if !convex {
			switch limits.Upper = p.Radius * random.NormFloat64(); random.IntN(6) {
			case 0:
				limits.Lower = limits.Upper
			case 1:
				clear(gradient)
			case 2:
				if k > 1 {
					gradient, hessian, limits = q.gradients[k-1], q.hessians[k-1], p.Limits[k-2]
				}
			}
		}
		q.gradients, q.hessians = append(q.gradients, gradient), append(q.hessians, hessian)
		if p.Slopes = append(p.Slopes, max(dense.Norm(gradient), 0.1)); k > 0 {
			p.Limits = append(p.Limits, limits)
		}
	}
	for range random.IntN(n + 1) {
		p.Linear = append(p.Linear, qp.Row{A: dense.Gaussian(random, n), Lower: -float64(random.IntN(2)), Upper: 0.5})
	}
	return p
}

func violationAt(p Problem, step []float64) float64 {
	h := 0.0
	for i, value := range p.Values(step)[1:] {
		h = math.Hypot(h, p.Limits[i].Excess(value)/p.Slopes[i+1]/p.Radius)
	}
	return h
}

func insideRows(p Problem, step []float64, slack float64) bool {
	return !slices.ContainsFunc(p.Linear, func(row qp.Row) bool {
		value := row.Dot(step) / p.Radius
		return value < row.Lower-slack || value > row.Upper+slack
	})
}

func TestAnyProblemEndsWithAnAdmissibleStepThatIsNoWorseThanNone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	outcomes := map[bool]int{}
	for trial := range 2000 {
		p := randomProblem(random, false)
		solution := Solve(p)
		if calls := p.Functions.(*quadratics).calls; calls > 25*maxIterations {
			t.Fatalf("trial %d: %d evaluations of the models", trial, calls)
		}
		if !(dense.Norm(solution.Step) <= 1.02*p.Radius) || !insideRows(p, solution.Step, 1e-6) {
			t.Fatalf("trial %d: the step %v is not admissible", trial, solution.Step)
		}
		before, after := violationAt(p, make([]float64, p.Variables)), violationAt(p, solution.Step)
		if after > before+2e-6 || solution.Feasible && after > 2e-6 {
			t.Fatalf("trial %d: the violation went from %g to %g", trial, before, after)
		}
		if before == 0 && solution.Values[0] > 1e-9*p.Radius {
			t.Fatalf("trial %d: f rose by %g from a feasible start", trial, solution.Values[0])
		}
		outcomes[solution.Feasible]++
	}
	if outcomes[true] < 200 || outcomes[false] < 200 {
		t.Errorf("the sample is lopsided: %v", outcomes)
	}
}

func TestNoPointBeatsTheSolutionOfAConvexProblem(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for trial := range 400 {
		p := randomProblem(random, true)
		solution := Solve(p)
		for range 200 {
			reach := p.Radius * math.Pow(10, -3*random.Float64())
			other := dense.Along(solution.Step, reach, dense.Gaussian(random, p.Variables))
			if dense.Norm(other) <= p.Radius && insideRows(p, other, 0) && violationAt(p, other) == 0 &&
				p.Values(other)[0] < solution.Values[0]-1e-6*p.Radius {
				t.Fatalf("trial %d: f is %g, but %g is feasible", trial, solution.Values[0], p.Values(other)[0])
			}
		}
	}
}

func line(gradients ...[]float64) *quadratics {
	q := &quadratics{gradients: gradients}
	for range gradients {
		q.hessians = append(q.hessians, dense.NewLower(2))
	}
	return q
}

func TestContradictoryConstraintsShareTheViolation(t *testing.T) {
	limits := []space.Limits{{Lower: 0.4, Upper: math.Inf(1)}, {Lower: math.Inf(-1), Upper: 0}}
	functions := line([]float64{0, 1}, []float64{1, 0}, []float64{1, 0})
	solution := Solve(Problem{Functions: functions, Variables: 2, Radius: 1, Slopes: []float64{1, 1, 1}, Limits: limits})
	if want := []float64{0.2, -math.Sqrt(0.96)}; solution.Feasible || !floats.EqualApprox(solution.Step, want, 1e-5) {
		t.Errorf("the step is %v, feasible %v; want %v", solution.Step, solution.Feasible, want)
	}
}

func TestMultipliersAreInTheFunctionsOwnUnits(t *testing.T) {
	functions := line([]float64{-30, 0}, []float64{0.5, 0})
	functions.hessians[1][1][1] = 1
	limits := []space.Limits{{Lower: math.Inf(-1), Upper: 0.1}}
	solution := Solve(Problem{Functions: functions, Variables: 2, Radius: 4, Slopes: []float64{30, 0.5}, Limits: limits})
	if !floats.EqualApprox(solution.Step, []float64{0.2, 0}, 1e-8) || math.Abs(solution.Multipliers[0]-60) > 1e-4 {
		t.Errorf("the step is %v with the multiplier %v; want (0.2, 0) and 60", solution.Step, solution.Multipliers)
	}
}

func TestAShortStepAlongACurvedConstraintIsFoundInAWideRegion(t *testing.T) {
	functions := line([]float64{-1, -1e-3}, []float64{1, 0})
	functions.hessians[1][1][1] = 1
	limits := []space.Limits{{Lower: math.Inf(-1)}}
	solution := Solve(Problem{Functions: functions, Variables: 2, Radius: 10, Slopes: []float64{1, 1}, Limits: limits})
	if math.Abs(solution.Step[1]-1e-3) > 1e-6 {
		t.Errorf("the step is %v; want 1e-3 along the constraint", solution.Step)
	}
}
