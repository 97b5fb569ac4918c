package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// regression is a linear fit of several outputs to a sample, with its errors. A value at distance d
// is taken to be off by a multiple of 1 + (d/radius)^2: noise within the radius, curvature beyond.
// The opposite points of a frame have equal weights, so their curvature cancels.
type regression struct {
	// slopes has a row for each variable and a column for each output.
	slopes *mat.Dense
	// The error of the slopes along a step v is |spread v| times a vector like those that are the
	// rows of misfit, and about as long as noise.
	spread, misfit *mat.Dense
	noise          float64
	// floor is the part of noise that no misfit shows.
	floor float64
	// deviance is -2 log of the restricted likelihood, but for a constant.
	deviance float64
}

// regress fits with the likeliest radius. It gives nil if no point is left over to judge the fit by.
func (s sample) regress(outputs int, values func(*eval.Point) []float64) *regression {
	var steps dense.Matrix
	changes, farthest := mat.NewDense(len(s.points), outputs, nil), 0.0
	for i, p := range s.points {
		steps, farthest = append(steps, s.step(p)), max(farthest, s.distance(p))
		floats.SubTo(changes.RawRowView(i), values(p), values(s.centre))
	}
	best := regressWithin(1, steps, changes)
	for radius := float64(radiusStep); best != nil && radius < radiusStep*farthest; radius *= radiusStep {
		next := regressWithin(radius, steps, changes)
		if next == nil || !(next.deviance < best.deviance) {
			break
		}
		best = next
	}
	return best
}

func regressWithin(radius float64, steps dense.Matrix, changes *mat.Dense) *regression {
	count, n := len(steps), len(steps[0])
	_, outputs := changes.Dims()
	// Column 0 is the intercept.
	design, weighted := mat.NewDense(count, 1+n, nil), mat.NewDense(count, outputs, nil)
	deviance, extent := 0.0, 0.0
	for i, step := range steps {
		distance := dense.Norm(step)
		weight := 1 / (1 + (distance/radius)*(distance/radius))
		design.SetRow(i, dense.Scaled(weight, append([]float64{1}, step...)))
		floats.ScaleTo(weighted.RawRowView(i), weight, changes.RawRowView(i))
		deviance, extent = deviance-2*math.Log(weight), math.Hypot(extent, weight*distance)
	}
	basis, inverse := orthogonalize(design, append([]float64{0}, slices.Repeat([]float64{ridge}, n)...))
	if basis == nil {
		return nil
	}
	freedom := math.Round(float64(count) - math.Pow(mat.Norm(basis, 2), 2))
	if freedom < 1 {
		return nil
	}
	f := &regression{floor: ridge * frobenius(weighted) / extent}
	coordinates := product(basis.T(), weighted)
	f.misfit = product(basis, coordinates)
	f.misfit.Sub(weighted, f.misfit)
	f.misfit.Scale(1/math.Sqrt(freedom), f.misfit)
	f.noise = math.Hypot(frobenius(f.misfit), f.floor)
	// A point that alone fixes a slope is fitted whatever its error, so each misfit is that with its point left out.
	for i := range count {
		leverage := floats.Dot(basis.RawRowView(i), basis.RawRowView(i))
		floats.Scale(1/max(1-leverage, leastSlack), f.misfit.RawRowView(i))
	}
	f.spread = mat.DenseCopyOf(inverse.Slice(1, 1+n, 1, 1+n).T())
	f.slopes = product(inverse.Slice(1, 1+n, 0, 1+n), coordinates)
	f.deviance = deviance + 2*freedom*math.Log(f.noise)
	for i := range 1 + n {
		f.deviance -= 2 * math.Log(math.Abs(inverse.At(i, i)))
	}
	return f
}

// errorAlong is the expected norm of the error in the slopes along variable i.
func (f *regression) errorAlong(i int) float64 { return f.noise * mat.Norm(f.spread.ColView(i), 2) }

// sees reports whether the points show what variable i does on its own.
func (f *regression) sees(i int) bool { return ridge*mat.Norm(f.spread.ColView(i), 2) < unseen }

// errorIn is errorAlong for the columns of a basis together.
func (f *regression) errorIn(basis *mat.Dense) float64 {
	return f.noise * mat.Norm(product(f.spread, basis), 2)
}

func (f *regression) isUsableIn(basis *mat.Dense) bool {
	return f.errorIn(basis) <= usableError*mat.Norm(product(f.slopes.T(), basis), 2)
}

// orthogonalize gives Q and the inverse of R for the least-squares problem of a tall design with an
// optional ridge. Both are nil if its columns are dependent.
func orthogonalize(design *mat.Dense, ridge []float64) (q, inverse *mat.Dense) {
	rows, n := design.Dims()
	columns := make(dense.Matrix, n)
	for j := range columns {
		columns[j] = mat.Col(nil, j, design)
	}
	factors, independent := dense.NewLeastSquares(columns, ridge)
	if !independent {
		return nil, nil
	}
	q, inverse = mat.NewDense(rows, n, nil), mat.NewDense(n, n, nil)
	for j := range n {
		column := axis(n, j)
		factors.L[:j+1].Backward(column[:j+1])
		q.SetCol(j, factors.Q[j][:rows])
		inverse.SetCol(j, column)
	}
	return q, inverse
}

func product(a, b mat.Matrix) *mat.Dense {
	var c mat.Dense
	c.Mul(a, b)
	return &c
}

// frobenius is mat.Norm for a large, whole matrix, without its slow care for overflow.
func frobenius(a *mat.Dense) float64 { return dense.Norm(a.RawMatrix().Data) }
