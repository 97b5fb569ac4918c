package dense

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Basis is a QR factorisation that grows by a vector at a time: vector i is the sum over j <= i
// of L[i][j] Q[j], and the Q[j] are orthonormal.
type Basis struct {
	Q, L Matrix
	// Arena is optional, and supplies the coordinates.
	Arena *Arena
	// axes holds, for the first Q, the index of their one entry, or -1 if they have more. Bounds and
	// frames along the axes would otherwise cost n cubed.
	axes []int
}

// Len counts the vectors.
func (b *Basis) Len() int { return len(b.Q) }

// Clone returns a basis that can grow without changing this one.
func (b *Basis) Clone() *Basis {
	return &Basis{Q: slices.Clip(b.Q), L: slices.Clip(b.L), axes: slices.Clip(b.axes)}
}

// Split removes from v, in place, its part in the span. It returns the coordinates of that part
// and the norm of what is left.
func (b *Basis) Split(v []float64) (coordinates []float64, rest float64) {
	coordinates, rest = b.Arena.Vector(len(b.Q)), Norm(v)
	for range 2 {
		for j, q := range b.Q {
			if j < len(b.axes) && b.axes[j] >= 0 {
				coordinates[j] += q[b.axes[j]] * v[b.axes[j]]
				v[b.axes[j]] = 0
			} else if along := floats.Dot(q, v); along != 0 {
				coordinates[j] += along
				floats.AddScaled(v, -along, q)
			}
		}
		before := rest
		// A second pass is needed only after heavy cancellation.
		rest = Norm(v)
		if rest > 0.01*before {
			break
		}
	}
	return coordinates, rest
}

// Append takes over the results of Split as a new vector.
func (b *Basis) Append(v, coordinates []float64, rest float64) {
	floats.Scale(1/rest, v)
	b.Q, b.L = append(b.Q, v), append(b.L, append(coordinates, rest))
}

// Add appends a copy of v if its distance from the span exceeds least.
func (b *Basis) Add(v []float64, least float64) bool {
	v = append([]float64(nil), v...)
	coordinates, rest := b.Split(v)
	if rest > least {
		b.Append(v, coordinates, rest)
	}
	if len(b.axes) == b.Len()-1 {
		b.axes = append(b.axes, axisOf(b.Q[len(b.axes)]))
	}
	return rest > least
}

func axisOf(unit []float64) int {
	axis := slices.IndexFunc(unit, func(entry float64) bool { return entry != 0 })
	if axis < 0 || slices.ContainsFunc(unit[axis+1:], func(entry float64) bool { return entry != 0 }) {
		return -1
	}
	return axis
}

// Remove deletes vector k, and restores the triangle by Givens rotations.
func (b *Basis) Remove(k int) {
	b.axes = nil
	b.L = append(b.L[:k], b.L[k+1:]...)
	for j := k; j < len(b.L); j++ {
		radius := Norm(b.L[j][j:])
		cos, sin := b.L[j][j]/radius, b.L[j][j+1]/radius
		for _, row := range b.L[j:] {
			row[j], row[j+1] = cos*row[j]+sin*row[j+1], cos*row[j+1]-sin*row[j]
		}
		b.L[j] = b.L[j][:j+1]
		rotate(b.Q[j], b.Q[j+1], cos, sin)
	}
	b.Q = b.Q[:len(b.L)]
}

// SetEntries gives vector i the value entries[i] at an index where all had zero, and restores the
// factorisation by Givens rotations. It overwrites the entries.
func (b *Basis) SetEntries(index int, entries []float64) {
	b.axes = nil
	spare := b.Arena.Vector(len(b.Q[0]))
	spare[index] = 1
	for j, q := range b.Q {
		radius := math.Hypot(b.L[j][j], entries[j])
		cos, sin := b.L[j][j]/radius, entries[j]/radius
		for i, row := range b.L[j:] {
			row[j], entries[j+i] = cos*row[j]+sin*entries[j+i], cos*entries[j+i]-sin*row[j]
		}
		rotate(q, spare, cos, sin)
	}
}

// rotate turns two vectors in their plane.
func rotate(p, q []float64, cos, sin float64) {
	for i := range p {
		p[i], q[i] = cos*p[i]+sin*q[i], cos*q[i]-sin*p[i]
	}
}

// Solve returns the shortest y of length n whose product with vector i is products[i].
func (b *Basis) Solve(products []float64, n int) []float64 {
	coordinates, y := b.Arena.Copy(products), b.Arena.Vector(n)
	b.L.Forward(coordinates)
	for j, q := range b.Q {
		if coordinates[j] != 0 {
			floats.AddScaled(y, coordinates[j], q)
		}
	}
	return y
}

// Complete adds axes until the basis spans n dimensions, those that lie farthest from the span first.
func (b *Basis) Complete(n int, check Check) {
	const distinct = 0.5
	// Some axis is always at least 1/sqrt(n) from a span that is not everything.
	for _, least := range []float64{distinct, distinct / math.Sqrt(float64(n))} {
		for i := 0; i < n && b.Len() < n; i++ {
			axis := make([]float64, n)
			axis[i] = 1
			b.Add(axis, least)
			check.Now(n)
		}
	}
}
