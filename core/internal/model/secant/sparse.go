package secant

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// mostFitted is the number of latest pairs that a sparse Hessian fits.
	mostFitted = 12
	// leastDrift is a pair's relative error on a quadratic, and usualDrift the one below which all weigh alike on the diagonal.
	leastDrift, usualDrift = 1e-4, 0.1
	// stillShare is the share of the mean squared move below which a variable's own says little.
	stillShare = 1e-4
	// couplingVariance is that of an entry off the diagonal, in the scale in which that is about one.
	couplingVariance = 0.25
	// The conjugate gradients end after so many iterations, or at this share of the first squared residual.
	mostIterations, residualShare = 300, 1e-14
	// A Hessian that is not definite is shifted by this share of its diagonal, and then by ever more.
	firstShift, shiftGrowth = 1e-3, 4
)

// Pattern lists for each variable the later ones with which it interacts.
type Pattern [][]int

// Sparse is the BFGS matrix that begins as the likeliest Hessian of a pattern. A quadratic with k entries in a row
// is known after about k / 2 + 1 pairs, however many variables it has. An empty pattern gives a diagonal.
func (pairs Pairs) Sparse(pattern Pattern, measured Diagonal, check dense.Check) dense.Matrix {
	recent := pairs[max(len(pairs)-mostFitted, 0):]
	roots := recent.diagonal()
	for i, d := range roots {
		if measured.Known(i) {
			d = measured[i]
		}
		roots[i] = math.Sqrt(d)
	}
	hessian := newSparseFit(recent, pattern, measured, roots).solve(check)
	makeDefinite(hessian, check)
	for i, row := range hessian {
		floats.Mul(row, roots[:i+1])
		floats.Scale(roots[i], row)
	}
	return pairs.updated(hessian)
}

// diagonal is the ratio of the gradient's change to the move, for each variable. It is positive.
func (pairs Pairs) diagonal() []float64 {
	n, scale := len(pairs[0].s), pairs.Scale()
	diagonal := make([]float64, n)
	for i := range diagonal {
		moves, changes, total := 0.0, 0.0, 0.0
		for _, p := range pairs {
			weight := math.Pow(usualDrift+p.drift, -2)
			total += weight
			if !p.guessed[i] {
				moves, changes = moves+weight*p.s[i]*p.s[i], changes+weight*p.y[i]*p.y[i]
			}
		}
		still := stillShare * total / float64(n)
		diagonal[i] = math.Sqrt((changes + still*scale*scale) / (moves + still))
	}
	return diagonal
}

// sparseFit finds the posterior mean of a symmetric E with (I + E) s = y, in scaled variables. Its unknowns are one
// multiplier for each variable and pair, in rows by variable.
type sparseFit struct {
	pattern Pattern
	// measured holds the entries that are not to change.
	measured       Diagonal
	s, miss, noise dense.Matrix
	// blocks are the factors of each variable's own equations, which precondition the rest.
	blocks []dense.Panel
}

func newSparseFit(pairs Pairs, pattern Pattern, measured Diagonal, roots []float64) *sparseFit {
	n, count := len(roots), len(pairs)
	f := &sparseFit{pattern: pattern, measured: measured, s: dense.New(n, count), miss: dense.New(n, count), noise: dense.New(n, count)}
	blocks, means := make([]dense.Matrix, n), make([]float64, count)
	for i, root := range roots {
		for j, p := range pairs {
			f.s[i][j], f.miss[i][j] = p.s[i]*root, p.y[i]/root-p.s[i]*root
			means[j] += f.s[i][j] * f.s[i][j] / float64(n)
		}
		blocks[i] = dense.NewLower(count)
		if !measured.Known(i) {
			blocks[i].AddOuter(1, f.s[i])
		}
	}
	for i, others := range pattern {
		for _, l := range others {
			blocks[i].AddOuter(couplingVariance, f.s[l])
			blocks[l].AddOuter(couplingVariance, f.s[i])
		}
	}
	for i, block := range blocks {
		for j, p := range pairs {
			drift := leastDrift + p.drift
			if p.guessed[i] {
				drift, f.miss[i][j] = 1/leastDrift, 0
			}
			f.noise[i][j] = drift * drift * (block[j][j] + usualDrift*means[j])
			block[j][j] += f.noise[i][j]
		}
		f.blocks = append(f.blocks, dense.NewPanel(nil, count, count))
		f.blocks[i].Factorise(block, 0, nil) // the noise makes it definite
	}
	return f
}

// entries visits those of E that the multipliers give.
func (f *sparseFit) entries(multipliers dense.Matrix, visit func(i, l int, entry float64)) {
	for i, own := range multipliers {
		if !f.measured.Known(i) {
			visit(i, i, floats.Dot(own, f.s[i]))
		}
	}
	for i, others := range f.pattern {
		for _, l := range others {
			visit(i, l, couplingVariance*(floats.Dot(multipliers[i], f.s[l])+floats.Dot(multipliers[l], f.s[i])))
		}
	}
}

// solve returns I + E, by preconditioned conjugate gradients.
func (f *sparseFit) solve(check dense.Check) dense.Matrix {
	n, count := len(f.s), len(f.s[0])
	flat := func() ([]float64, dense.Matrix) {
		all := make([]float64, n*count)
		return all, slices.Collect(slices.Chunk(all, count))
	}
	x, multipliers := flat()
	direction, directions := flat()
	image, images := flat()
	z, zs := flat()
	residual, noise := slices.Concat(f.miss...), slices.Concat(f.noise...)
	first, last := 0.0, math.Inf(1)
	for range mostIterations {
		check.Now(n)
		copy(z, residual)
		for i := range f.blocks {
			f.blocks[i].Forward(zs[i])
			f.blocks[i].Backward(zs[i])
		}
		size := floats.Dot(z, residual)
		first = max(first, size)
		if !(size > residualShare*first) {
			break
		}
		floats.AddScaledTo(direction, z, size/last, direction)
		floats.MulTo(image, noise, direction)
		f.entries(directions, func(i, l int, entry float64) {
			floats.AddScaled(images[i], entry, f.s[l])
			if l != i {
				floats.AddScaled(images[l], entry, f.s[i])
			}
		})
		length := size / floats.Dot(direction, image)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, image)
		last = size
	}
	hessian := Identity(n, 1)
	if dense.Finite(x) {
		f.entries(multipliers, func(i, l int, entry float64) { hessian[l][i] += entry })
	}
	return hessian
}

// makeDefinite first mends the single entries that rule that out, and then shifts the diagonal. By n times
// itself that is dominant.
func makeDefinite(m dense.Matrix, check dense.Check) {
	for i, row := range m {
		if !(row[i] > 0) {
			row[i] = 1
		}
		for j := range i {
			most := math.Sqrt(row[i] * m[j][j])
			row[j] = min(max(row[j], -most), most)
		}
	}
	factor := dense.NewPanel(nil, len(m), len(m))
	for shift := firstShift; shift < shiftGrowth*float64(len(m)) && !factor.Factorise(m, 0, check); shift *= shiftGrowth {
		for i, row := range m {
			row[i] *= 1 + shift
		}
	}
}
