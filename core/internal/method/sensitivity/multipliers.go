package sensitivity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/method/kkt"
)

// mostImbalance is the share of the objective's gradient that the active limits may leave unexplained.
const mostImbalance = 0.1

// agreement is the share by which two estimates of a multiplier may differ and confirm each other.
const agreement = 0.1

// Multipliers completes the active limits of a run, and checks its multipliers. Those rest on its last steps, which
// may change only the last digit that a program prints, and can then be off by any factor. So an estimate
// counts only if one from other points confirms it.
func (s Site) Multipliers(own kkt.Estimates) kkt.Estimates {
	active, multipliers := s.withTouchedBounds(own.Active), slices.Repeat([]float64{math.NaN()}, len(own.Active))
	if !slices.Contains(active, true) {
		return kkt.Estimates{Active: active, Multipliers: multipliers}
	}
	estimates := [][]float64{own.Multipliers}
	for _, nearest := range nearestDistances {
		estimate := s.estimateAt(active, nearest)
		// Two distances may leave the same points.
		if estimate != nil && !slices.ContainsFunc(estimates, func(other []float64) bool { return floats.Same(other, estimate) }) {
			estimates = append(estimates, estimate)
		}
	}
	for i := range multipliers {
		multipliers[i] = confirmed(estimates, i)
	}
	return kkt.Estimates{Active: active, Multipliers: multipliers}
}

// confirmed gives the first estimate for a limit with which another agrees, or NaN.
func confirmed(estimates [][]float64, limit int) float64 {
	for k, estimate := range estimates {
		if slices.ContainsFunc(estimates[k+1:], func(other []float64) bool {
			return math.Abs(other[limit]-estimate[limit]) <= agreement*math.Abs(estimate[limit])
		}) {
			return estimate[limit]
		}
	}
	return math.NaN()
}

// estimateAt gives nil if the points beyond the distance justify no multipliers.
func (s Site) estimateAt(active []bool, nearest float64) []float64 {
	weights := balance(s.gradientsAt(active, nearest))
	if weights == nil {
		return nil
	}
	multipliers := make([]float64, len(active))
	for i := range active {
		if active[i] {
			multipliers[i], weights = weights[0], weights[1:]
		}
	}
	for i, row := range s.Region.Rows {
		if row.Equality() { // no evaluation leaves it
			multipliers[len(s.Best.X)+i] = math.NaN()
		}
	}
	return multipliers
}

// withTouchedBounds adds those that the point misses only by rounding, and the linear equalities.
func (s Site) withTouchedBounds(active []bool) []bool {
	const rounding = 1e-9
	active = slices.Clone(active)
	for i, x := range s.Best.X {
		distance := min(x-s.Region.Lower[i], s.Region.Upper[i]-x)
		active[i] = active[i] || distance <= rounding*math.Abs(x)
	}
	for i, row := range s.Region.Rows {
		active[len(s.Best.X)+i] = active[len(s.Best.X)+i] || row.Equality()
	}
	return active
}

// gradientsAt gives that of f and then that of each active limit, or nil. A variable is measured
// by how far the evaluations have moved it, and one that is held has no part in any.
func (s Site) gradientsAt(active []bool, nearest float64) [][]float64 {
	n, rows := len(s.Best.X), len(s.Region.Rows)
	quantities := func(p Point) []float64 {
		values := []float64{p.F}
		for i, value := range p.C {
			if active[n+rows+i] {
				values = append(values, value)
			}
		}
		return values
	}
	// The regression weighs all quantities alike, so they need one size.
	sizes := s.extents(quantities)
	measured := s.slopes(nearest, func(p Point) []float64 {
		return floats.DivTo(make([]float64, len(sizes)), quantities(p), sizes)
	})
	if measured == nil {
		return nil
	}
	for i, gradient := range measured {
		floats.Scale(sizes[i], gradient)
	}
	var exact [][]float64
	for i, isActive := range active[:n+rows] {
		switch {
		case isActive && i < n:
			exact = append(exact, make([]float64, n))
			exact[len(exact)-1][i] = 1
		case isActive:
			exact = append(exact, slices.Clone(s.Region.Rows[i-n].A))
		}
	}
	gradients, units := slices.Concat(measured[:1], exact, measured[1:]), s.extents(position)
	for _, gradient := range gradients {
		for i := range gradient {
			gradient[i] *= units[i]
			if s.Holds(i) {
				gradient[i] = 0
			}
		}
	}
	return gradients
}

// balance gives the weights with which the other gradients cancel the first, and NaN for one of
// zero. It gives nil if no weights do that, or if several sets would.
func balance(gradients [][]float64) []float64 {
	const mostCondition = 1e6
	if gradients == nil {
		return nil
	}
	gradient, normals := gradients[0], gradients[1:]
	weights := slices.Repeat([]float64{math.NaN()}, len(normals))
	var used []int
	for i, normal := range normals {
		if floats.Norm(normal, 2) > 0 {
			used = append(used, i)
		}
	}
	if len(used) == 0 || len(used) > len(gradient) {
		return nil
	}
	columns, target := mat.NewDense(len(gradient), len(used), nil), mat.NewVecDense(len(gradient), gradient)
	for k, i := range used {
		columns.SetCol(k, floats.ScaleTo(make([]float64, len(gradient)), -1/floats.Norm(normals[i], 2), normals[i]))
	}
	var solution, rest mat.VecDense
	if mat.Cond(columns, 2) > mostCondition || solution.SolveVec(columns, target) != nil {
		return nil
	}
	rest.MulVec(columns, &solution)
	rest.SubVec(&rest, target)
	if rest.Norm(2) > mostImbalance*target.Norm(2) {
		return nil
	}
	for k, i := range used {
		weights[i] = solution.AtVec(k) / floats.Norm(normals[i], 2)
	}
	return weights
}
