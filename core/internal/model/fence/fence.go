// Package fence estimates the edge of a region in which evaluations fail, as a quadric between the
// points that failed and those that did not.
package fence

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
)

// Fence is the set normal . s + sum curvatures[i] s[i]^2 <= Offset, with a unit normal.
type Fence struct {
	normal, curvatures []float64
	Offset             float64
}

const (
	// The expected curvature of an edge, in all directions alike and along each axis.
	roundness, ovalness = 1, 0.5
	// A fence that needs more curvature is drawn round scattered failures.
	greatestCurvature = 30
	// A narrower gap between the good points and the bad is rounding.
	narrowestGap = 1e-7
	// The centre is found by at most so many Newton steps, to this decrement: it need only be rough.
	newtonSteps, centredDecrement = 30, 0.05
	// The random shift from it is this share of the longest that is sure to separate.
	shiftShare = 0.9
)

// Between returns a fence with the origin and the good steps inside and the bad ones outside, if
// there is one. Of all such fences it takes the analytic centre, so that a trial on it roughly
// halves the uncertainty, whichever way it turns out.
func Between(good, bad dense.Matrix, random *rand.Rand) (*Fence, bool) {
	n, reach := len(bad[0]), math.Inf(1)
	for _, step := range bad {
		reach = min(reach, dense.Norm(step))
	}
	// The fence is w . (s, squares, their sum, -reach) = 0. Each row asks for a positive product with w.
	var rows []qp.Row
	for side, steps := range []dense.Matrix{{make([]float64, n)}, good, bad} {
		for _, step := range steps {
			a := make([]float64, 2*n+2)
			for i, s := range step {
				a[i], a[n+i] = s, ovalness*s*s
			}
			a[2*n], a[2*n+1] = roundness*floats.Dot(step, step), -reach
			floats.Scale(1/dense.Norm(a), a)
			if side < 2 {
				floats.Scale(-1, a)
			}
			rows = append(rows, qp.Row{A: a, Lower: 1, Upper: math.Inf(1)})
		}
	}
	widest, ok := qp.Solve(nil, make([]float64, 2*n+2), rows)
	if !ok || dense.Norm(widest.P) > 1/narrowestGap {
		return nil, false
	}
	w := centre(dense.Scaled(1/dense.Norm(widest.P), widest.P), rows, random)
	floats.Scale(1/dense.Norm(w[:n]), w)
	f := &Fence{normal: w[:n], curvatures: dense.Scaled(ovalness, w[n:2*n]), Offset: reach * w[2*n+1]}
	floats.AddConst(roundness*w[2*n], f.curvatures)
	return f, floats.Norm(f.curvatures, math.Inf(1)) < greatestCurvature
}

// Append adds the fence to a subproblem's functions, as the last.
func (f *Fence) Append(functions subproblem.Functions) subproblem.Functions {
	return fenced{functions, f}
}

type fenced struct {
	subproblem.Functions
	*Fence
}

func (f fenced) Values(s []float64) []float64 {
	value := 0.0
	for i := range s {
		value += s[i] * (f.normal[i] + f.curvatures[i]*s[i])
	}
	return append(f.Functions.Values(s), value)
}

func (f fenced) Gradients(s []float64) dense.Matrix {
	return append(f.Functions.Gradients(s), dense.Along(f.normal, 2, floats.MulTo(make([]float64, len(s)), f.curvatures, s)))
}

func (f fenced) AddHessian(s, weights []float64, sum dense.Matrix) {
	last := len(weights) - 1
	f.Functions.AddHessian(s, weights[:last], sum)
	for i, curvature := range f.curvatures {
		sum[i][i] += 2 * weights[last] * curvature
	}
}

// centre minimises len(rows) |w|^2 / 2 - sum log(a . w) by the damped Newton method, whose steps
// keep every product positive.
func centre(w []float64, rows []qp.Row, random *rand.Rand) []float64 {
	hessian, factor, weight := dense.NewLower(len(w)), dense.NewPanel(nil, len(w), len(w)), float64(len(rows))
	for range newtonSteps {
		step := dense.Scaled(-weight, w)
		for _, row := range hessian {
			clear(row)
		}
		for _, row := range rows {
			margin := row.Dot(w)
			row.AddTo(step, 1/margin)
			hessian.AddOuter(1/(margin*margin), row.A)
		}
		definite := factor.Factorise(hessian, weight, nil)
		if !definite {
			break
		}
		factor.Forward(step)
		decrement := dense.Norm(step)
		factor.Backward(step)
		floats.AddScaled(w, 1/(1+decrement), step)
		if decrement < centredDecrement {
			// Any point of the unit ellipsoid of the Hessian still separates. A random one tries out
			// the directions on which no point has a say.
			shift := dense.Gaussian(random, len(w))
			floats.Scale(shiftShare/dense.Norm(shift), shift)
			factor.Backward(shift)
			return dense.Along(w, 1, shift)
		}
	}
	return w
}
