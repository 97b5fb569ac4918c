// Package bundle models a function with kinks as the largest of several quadratic pieces, from
// gradients sampled at nearby points.
package bundle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
)

const (
	// curvature is a generous ratio of a second derivative to the steepest slope.
	curvature = 15
	// greatestLowering lowers a piece sampled at a distance, in the same terms.
	greatestLowering = 0.01
	// A piece that is too high at the centre is lowered by this many times its excess. How far below
	// the function it lies is unknown, and each step that finds it too high again costs an evaluation.
	excessLowering = 8
	// Among kinks, gradients that differ by this share of the larger belong to two pieces at any distance.
	greatestBend = 0.7
	// The trapezoid rule errs by this share of the slope's rise on a quadratic, and by the second on a smooth piece.
	quadraticShare, cubicShare = 0.01, 0.1
	// That says little unless this share of the gradient's change lies along the move. The second share
	// of the rest may show in the values too.
	leastAlignment, sidewaysShare = 0.03, 0.01
)

// Sample is a function's gradient and its change from the centre, a step away.
type Sample struct {
	// ID is the caller's.
	ID       int
	Step     []float64
	Value    float64
	Gradient []float64
}

// Piece is a quadratic around the nearest of the samples that lie on one smooth part of a function.
type Piece struct {
	Sample
	others []Sample
	// The Hessian is the sum of weights[i] vectors[i] vectors[i]'.
	vectors dense.Matrix
	weights []float64
}

// Pieces groups samples, given nearest first, into pieces. No piece exceeds the function at the
// centre, where its change is zero. Precision is the relative error of a gradient. If kinks are
// expected, a large change of the gradient is never put down to curvature: two samples that face
// each other across a kink fit a parabola exactly.
func Pieces(samples []Sample, precision float64, kinksExpected bool) []*Piece {
	steepest := 0.0
	for _, sample := range samples {
		steepest = max(steepest, dense.Norm(sample.Gradient))
	}
	var pieces []*Piece
	for _, sample := range samples {
		var home *Piece
		least := 1.0
		for _, piece := range pieces {
			if misfit := piece.misfit(sample, steepest, precision, kinksExpected); misfit < least && !piece.overshoots(sample, samples, precision*steepest) {
				home, least = piece, misfit
			}
		}
		if home == nil {
			pieces = append(pieces, &Piece{Sample: sample})
		} else {
			home.others = append(home.others, sample)
		}
	}
	centre := make([]float64, len(samples[0].Step))
	for _, piece := range pieces {
		if device.KinkCurvature.On() {
			piece.learnCurvature(precision)
		}
	}
	lowering := shownOvershoot(pieces, samples, precision, shownCurvature(pieces, precision, greatestLowering*steepest))
	for i, piece := range pieces {
		// A piece that is too high would block steps and never be sampled again. One that is too
		// low draws the next step to its side, which corrects it.
		excess, distance := piece.At(centre), dense.Norm(piece.Step)
		if i == 0 {
			piece.Value -= excess
		} else {
			piece.Value -= max(excessLowering*excess, excess+lowering*distance*distance, 0)
		}
	}
	return pieces
}

// shownCurvature is the most curvature that any piece has shown, up to a limit, which also stands
// in before any has been sampled twice. Flat pieces thus stay exact at any distance.
func shownCurvature(pieces []*Piece, precision, limit float64) float64 {
	shown := -1.0
	for _, piece := range pieces {
		for _, other := range piece.others {
			if distance := floats.Distance(other.Step, piece.Step, 2); distance > precision {
				shown = max(shown, floats.Distance(other.Gradient, piece.Gradient, 2)/distance)
			}
		}
	}
	if shown < 0 {
		return limit
	}
	return min(shown, limit)
}

// shownOvershoot is the most by which any piece exceeds the function at a sample, over the square of
// the distance, up to a limit. The planes of a convex function thus stay exact, however many they are.
func shownOvershoot(pieces []*Piece, samples []Sample, precision, limit float64) float64 {
	if len(pieces) == 1 {
		return limit // it will not be lowered
	}
	shown := 0.0
	for _, piece := range pieces {
		for _, sample := range samples {
			if distance := floats.Distance(sample.Step, piece.Step, 2); distance > precision {
				shown = max(shown, (piece.At(sample.Step)-sample.Value)/(distance*distance))
			}
			if shown >= limit {
				return limit
			}
		}
	}
	return shown
}

// misfit is below one if the sample can lie on the piece: the gradient changes no faster than
// ordinary curvature explains, and the values agree with the trapezoid rule, as a kink's do not.
func (p *Piece) misfit(sample Sample, steepest, precision float64, kinksExpected bool) float64 {
	move := dense.Along(sample.Step, -1, p.Step)
	distance, jump := dense.Norm(move), floats.Distance(sample.Gradient, p.Gradient, 2)
	here, there := floats.Dot(p.Gradient, move), floats.Dot(sample.Gradient, move)
	rise, trapezoid := math.Abs(there-here), math.Abs(sample.Value-p.Value-(here+there)/2)
	bend := curvature * distance
	if kinksExpected {
		bend = min(bend, greatestBend*max(dense.Norm(p.Gradient), dense.Norm(sample.Gradient))/steepest)
	} else if rise > leastAlignment*jump*distance && trapezoid < quadraticShare*rise {
		return trapezoid / rise // as good as quadratic, however curved
	}
	const tiny = 1e-300
	return max(
		jump/(steepest*(bend+precision)+tiny),
		trapezoid/(cubicShare*rise+(sidewaysShare*jump+precision*steepest)*distance+tiny),
	)
}

// overshoots reports whether the curvature that would join the sample to the piece lifts it well
// above the function at other samples. Two sides of a kink midway between them look like a parabola
// otherwise.
func (p *Piece) overshoots(sample Sample, all []Sample, tolerance float64) bool {
	jump, move := dense.Along(sample.Gradient, -1, p.Gradient), dense.Along(sample.Step, -1, p.Step)
	rise := floats.Dot(jump, move)
	if rise <= 0 || dense.Norm(jump) <= tolerance {
		return false
	}
	return slices.ContainsFunc(all, func(other Sample) bool {
		floats.SubTo(move, other.Step, p.Step)
		along := floats.Dot(jump, move)
		return along*along/(4*rise) > max(other.Value-p.Value-floats.Dot(p.Gradient, move), 0)+tolerance*dense.Norm(move)
	})
}

// learnCurvature applies a symmetric rank-one update for each other sample, the nearest last.
func (p *Piece) learnCurvature(precision float64) {
	for j := min(len(p.others), len(p.Step)+2) - 1; j >= 0; j-- {
		move := dense.Along(p.others[j].Step, -1, p.Step)
		if dense.Norm(move) < precision/10 {
			continue // the change of the gradient is mostly error
		}
		residual := dense.Along(p.others[j].Gradient, -1, p.Gradient)
		floats.Sub(residual, p.times(move))
		if weight, stable := dense.RankOneWeight(residual, move); stable {
			p.weights, p.vectors = append(p.weights, weight), append(p.vectors, residual)
		}
	}
}

func (p *Piece) times(v []float64) []float64 {
	product := make([]float64, len(v))
	for i, vector := range p.vectors {
		floats.AddScaled(product, p.weights[i]*floats.Dot(vector, v), vector)
	}
	return product
}

// Alone reports whether the piece has just one sample.
func (p *Piece) Alone() bool { return len(p.others) == 0 }

// At is the piece's value at a step from the centre.
func (p *Piece) At(step []float64) float64 {
	move := dense.Along(step, -1, p.Step)
	return p.Value + floats.Dot(p.Gradient, move) + floats.Dot(p.times(move), move)/2
}

// GradientAt is the piece's gradient at a step from the centre.
func (p *Piece) GradientAt(step []float64) []float64 {
	return dense.Along(p.Gradient, 1, p.times(dense.Along(step, -1, p.Step)))
}

// AddHessian adds a multiple of the piece's Hessian to a lower triangle.
func (p *Piece) AddHessian(weight float64, sum dense.Matrix) {
	for i, vector := range p.vectors {
		sum[:len(vector)].AddOuter(weight*p.weights[i], vector)
	}
}
