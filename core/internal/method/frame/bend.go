package frame

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Probe returns h after a step from the centre, and the Value of each constraint there. Where the
// constraints cannot be evaluated, h is +Inf.
type Probe func(step []float64) (h float64, values []float64)

// Frame bends directions for one centre and size.
type Frame struct {
	Constraints []Constraint
	// H is the centre's violation.
	H, Delta, Tau float64
	Probe         Probe

	ws    []float64 // the non-ascent step w_s
	limit float64   // the right side of (14)
}

const (
	// rho is the backtracking factor of (12).
	rho = 0.25
	// Each try of (12) may be a paid evaluation, so better gradients are sought long before lambda
	// reaches machine precision.
	backtracks = 4
	// A shorter w_s, in frames, would bend a direction to nothing.
	shortestDescent = 1e-3
	// The first guesses of alpha come from the linear models, shifted by a little more than their
	// error. After that alpha grows by a factor, from the root of delta.
	guesses, shiftMargin = 3, 1.2
	bends, bendGrowth    = 8, 8
	// A step below this share of the frame has vanished.
	vanishing = 1e-3
	// Times the root of delta, this is the error expected of a unit normal (Assumption 3.2).
	normalError = 0.1
	// Alpha is found to within the first, and a linear model's value below the second times delta is zero.
	alphaPrecision, valuePrecision = 1e-10, 1e-11
)

// Backtrack finds w_s = lambda w_d by (12), and reports whether there is one. If not, or if w_d is
// zero, the frame stays unbent.
func (f *Frame) Backtrack(wd []float64) bool {
	f.ws = nil
	length := dense.Norm(wd)
	if length == 0 {
		return true
	}
	lambda := 1.0
	for lambda*length > 1/rho {
		lambda *= rho
	}
	for tries := 0; tries < backtracks && lambda*length > shortestDescent; lambda *= rho {
		step := dense.Scaled(lambda*f.Delta, wd)
		if math.IsInf(f.predict(f.linear(step)), 1) {
			continue // outside the linear constraints, which costs nothing to see
		}
		h := f.violation(step)
		if h <= f.H {
			f.ws, f.limit = dense.Scaled(lambda, wd), max(f.H-f.Tau, h)
			return true
		}
		tries++
	}
	return false
}

// Step is delta times b(alpha) of equation (13).
func (f *Frame) Step(v []float64, alpha float64) []float64 {
	step := dense.Scaled((1-alpha)*f.Delta, v)
	if alpha > 0 {
		floats.AddScaled(step, alpha*f.Delta, f.ws)
	}
	return step
}

// Guess is the least alpha for which the constraints' linear models meet (14).
func (f *Frame) Guess(v []float64) float64 {
	return f.guess(v, f.margins(v), 0)
}

// NormalError is the error expected of a unit normal in a frame of the given size.
func NormalError(delta float64) float64 { return normalError * math.Sqrt(min(delta, 1)) }

// margins make a step aim inside the nonlinear constraints, by the error of their linear models.
func (f *Frame) margins(v []float64) []float64 {
	margins := make([]float64, len(f.Constraints))
	for i, c := range f.Constraints {
		if c.Exact {
			continue
		}
		for j, a := range c.Normal {
			margins[i] += math.Abs(a * v[j])
		}
		margins[i] *= NormalError(f.Delta) * f.Delta
	}
	return margins
}

// violation is h after a step inside the linear constraints. If only those are near, it is free.
func (f *Frame) violation(step []float64) float64 {
	if f.H == 0 && !slices.ContainsFunc(f.Constraints, func(c Constraint) bool { return !c.Exact }) {
		return 0
	}
	h, _ := f.Probe(step)
	return h
}

// Bend returns an alpha that meets (14). It confirms the guess, and on failure shifts the linear
// models by their observed error. That error is o(delta), and the fallback overshoots by a bounded
// factor, so alpha tends to zero with the least value, as Theorem 4.3 needs. A direction that has all but vanished is not probed.
func (f *Frame) Bend(v []float64) float64 {
	if f.ws == nil {
		return 0
	}
	alpha, shifts := f.Guess(v), f.margins(v)
	for try := 1; try <= bends && alpha < 1; try++ {
		step := f.Step(v, alpha)
		if f.Vanishes(step) {
			return alpha
		}
		h, values := f.Probe(step)
		if h <= f.limit {
			return alpha
		}
		next := alpha
		if try < guesses && dense.Finite(values) {
			for i, expected := range f.linear(step) {
				shifts[i] = max(shifts[i], shiftMargin*(values[i]-expected))
			}
			next = f.guess(v, shifts, alpha)
		}
		if next <= alpha {
			next = min(max(bendGrowth*alpha, math.Sqrt(f.Delta)), (alpha+1)/2)
		}
		alpha = next
	}
	return 1
}

// Vanishes reports whether a step is too short to tell anything: an outward direction can be bent
// back onto the centre.
func (f *Frame) Vanishes(step []float64) bool { return dense.Norm(step) < vanishing*f.Delta }

func (f *Frame) guess(v, shifts []float64, low float64) float64 {
	if f.ws == nil {
		return 0
	}
	from, to := f.linear(f.Step(v, 0)), f.linear(f.Step(v, 1))
	limit, values := max(f.limit, f.predict(to)), slices.Clone(from)
	meets := func(alpha float64) bool {
		for i := range values {
			values[i] = (1-alpha)*(from[i]+shifts[i]) + alpha*to[i] + low*shifts[i]
		}
		return f.predict(values) <= limit
	}
	if meets(low) {
		return low
	}
	high := 1.0
	for low := low; high-low > alphaPrecision; {
		if middle := (low + high) / 2; meets(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func (f *Frame) linear(step []float64) []float64 {
	values := make([]float64, len(f.Constraints))
	for i, c := range f.Constraints {
		values[i] = c.Value + floats.Dot(c.Normal, step)
	}
	return values
}

// predict is h for the given values of the inequalities, or +Inf if an exact one is violated.
func (f *Frame) predict(values []float64) float64 {
	return space.Violation(len(values), func(i int) float64 {
		switch c := f.Constraints[i]; {
		case c.Equality || values[i] <= valuePrecision*f.Delta:
			return 0
		case c.Exact:
			return math.Inf(1)
		default:
			return c.Weight * values[i]
		}
	})
}
