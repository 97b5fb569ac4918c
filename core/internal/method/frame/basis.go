// Package frame builds the bent frames of sections 3 and 4 of the paper.
package frame

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Constraint is one side of a constraint, c <= 0, as seen from the frame's centre. It is
// normalised, so that the length of s_i does not depend on its units.
type Constraint struct {
	// Normal is the unit gradient estimate a_i.
	Normal []float64
	// Value is c over the gradient's norm: a signed distance.
	Value float64
	// Weight is the gradient's norm, which turns a distance back into a share of h.
	Weight float64
	// Exact marks a bound or a linear constraint, which no point may violate.
	Exact bool
	// Equality marks a constraint that the frame must not leave at all.
	Equality bool
}

// independence is the least distance of a working normal from the span of those before it. It
// keeps S and its inverse bounded (Assumption 3.4).
const independence = 1e-4

// With more variables, a full random rotation takes too long.
const mostRotated = 300

// WorkingSet is W with the matrix S of section 3.3.
type WorkingSet struct {
	// Members index the constraints in W, and S[k] is the s_i of Members[k].
	Members []int
	S       dense.Matrix
	// Degenerate says that an inequality within gamma was left out as dependent.
	Degenerate bool

	constraints []Constraint
	normals     dense.Basis
	n           int
	check       dense.Check
}

// NewWorkingSet applies (7) with the implicit rule: the equalities, and then the constraints within
// gamma in order of distance, each only if its normal is independent of those before. Constraints
// closer than tie are taken in random order, so that successive frames at a degenerate point use
// different subsets.
func NewWorkingSet(constraints []Constraint, n int, gamma, tie float64, random *rand.Rand, check dense.Check) *WorkingSet {
	w := &WorkingSet{constraints: constraints, n: n, check: check}
	rank := func(i int) float64 {
		if constraints[i].Equality {
			return -1
		}
		return max(math.Abs(constraints[i].Value), tie)
	}
	order := random.Perm(len(constraints))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rank(i), rank(j)) })
	for _, i := range order {
		c := constraints[i]
		if !c.Equality && c.Value < -gamma {
			continue
		}
		check.Now(n)
		independent := w.normals.Add(c.Normal, independence)
		if independent {
			w.Members = append(w.Members, i)
		}
		w.Degenerate = w.Degenerate || !independent && !c.Equality
	}
	for k := range w.Members {
		unit := make([]float64, len(w.Members))
		unit[k] = 1
		check.Now(n)
		w.S = append(w.S, w.normals.Solve(unit, n))
	}
	return w
}

// RotatedNullSpace is a randomly rotated orthonormal basis of the directions along W. With its
// negative it is the U+ part of V+ in equation (9).
func (w *WorkingSet) RotatedNullSpace(random *rand.Rand) dense.Matrix {
	if w.n > mostRotated {
		return w.reflectedNullSpace(random)
	}
	span := w.normals.Clone()
	for span.Len() < w.n {
		span.Add(dense.Gaussian(random, w.n), independence)
	}
	return span.Q[w.normals.Len():]
}

// reflectedNullSpace mirrors the axial basis in a random plane, which takes n squared operations.
func (w *WorkingSet) reflectedNullSpace(random *rand.Rand) dense.Matrix {
	basis, normal := w.AxialNullSpace(), dense.Gaussian(random, w.n)
	_, length := w.normals.Split(normal)
	for _, u := range basis {
		floats.AddScaled(u, -2*floats.Dot(u, normal)/(length*length), normal)
	}
	return basis
}

// AxialNullSpace is such a basis as near to the axes as W allows. A variable that no member of W
// involves has a direction of its own, in which no other can answer for it.
func (w *WorkingSet) AxialNullSpace() dense.Matrix {
	span := w.normals.Clone()
	span.Complete(w.n, w.check)
	return span.Q[w.normals.Len():]
}

// Inward lists the -s_i of the inequalities, at unit length.
func (w *WorkingSet) Inward() dense.Matrix { return w.normalDirections(-1, math.Inf(1)) }

// Outward lists the s_i of those whose Value is below a limit. One that is active has no room, and
// its s_i generates nothing of the tangent cone.
func (w *WorkingSet) Outward(below float64) dense.Matrix { return w.normalDirections(1, below) }

func (w *WorkingSet) normalDirections(sign, below float64) (directions dense.Matrix) {
	for k, s := range w.S {
		if c := w.constraints[w.Members[k]]; !c.Equality && c.Value < below {
			directions = append(directions, dense.Scaled(sign/dense.Norm(s), s))
		}
	}
	return directions
}

// Descent is w_d of equation (11), over the inequalities.
func (w *WorkingSet) Descent() []float64 {
	descent := make([]float64, w.n)
	for k, s := range w.S {
		if !w.constraints[w.Members[k]].Equality {
			floats.Sub(descent, s)
		}
	}
	return descent
}

// Correction is the step that undoes the given changes of the equalities' values, and leaves the
// other members of W alone.
func (w *WorkingSet) Correction(changes []float64) []float64 {
	correction := make([]float64, w.n)
	for k, i := range w.Members {
		if c := w.constraints[i]; c.Equality && !c.Exact {
			floats.AddScaled(correction, -changes[i], w.S[k])
		}
	}
	return correction
}
