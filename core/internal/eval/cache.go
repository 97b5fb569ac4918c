package eval

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
)

// key identifies an x by a digest, so that the cache need not hold a second copy of it.
type key [16]byte

func keyOf(x []float64) key {
	bytes := make([]byte, 0, 8*len(x))
	for _, value := range x {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(value+0))
	}
	sum := sha256.Sum256(bytes)
	return key(sum[:16])
}

func (e *Evaluator) points(xs [][]float64) []*Point {
	points := make([]*Point, len(xs))
	for i, x := range xs {
		if !dense.Finite(x) {
			panic("the algorithm chose a point that is not finite")
		}
		points[i] = e.point(e.Region.Clip(x))
	}
	return points
}

func (e *Evaluator) point(x []float64) *Point {
	k := keyOf(x)
	p := e.cache[k]
	if p == nil {
		p = &Point{F: math.NaN(), C: slices.Repeat([]float64{math.NaN()}, len(e.Limits)), Index: -1, key: k, serial: e.created}
		e.created++
		p.Violation = math.Inf(1)
		if len(e.Limits) == 0 {
			p.has, p.Violation = Constraints, e.Region.Violation(x)
		}
		e.cache[k] = p
	}
	if p.X == nil {
		p.X = x
	}
	return p
}

// keptJacobians is how many cheap Jacobians stay cached. They are many and large.
const keptJacobians = 64

func (e *Evaluator) jacobian(x []float64) []float64 {
	if !e.HasJacobian || e.wrongJacobian {
		return nil
	}
	e.Check()
	p := e.points([][]float64{slices.Clone(x)})[0]
	if e.Region.Keeps(p.X) && (e.Cheap || p.charged) {
		e.fetch([]*Point{p}, Jacobian)
	}
	e.forget(p)
	if e.Cheap && !slices.Contains(e.recent, p) {
		e.recent = append(e.recent, p)
	}
	if len(e.recent) > keptJacobians {
		old := e.recent[0]
		old.jacobian, old.has, e.recent = nil, old.has&^Jacobian, e.recent[1:]
	}
	return p.jacobian
}

// Cheap calls far outnumber evaluations, so the cache keeps only the latest of their points: about
// keptBytes of them, at pointBytes each besides their values.
const keptBytes, pointBytes = 8 << 20, 256

// forget drops the x of a point outside the history, and the oldest such point if there are too many.
// That depends on the order of asking alone, so a replay forgets the same ones.
func (e *Evaluator) forget(p *Point) {
	if p.Index >= 0 {
		return
	}
	p.X = nil
	if !p.passing {
		p.passing, e.passing = true, append(e.passing, p)
	}
	// One set of differences always fits.
	if len(e.passing) <= max(keptBytes/(pointBytes+8*len(e.Limits)), 2*e.Variables()+1) {
		return
	}
	if oldest := e.passing[0]; oldest.Index < 0 {
		delete(e.cache, oldest.key)
	}
	e.passing[0], e.passing = nil, e.passing[1:]
}
