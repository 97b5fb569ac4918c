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

// records returns the record at each x, which it takes over and clips to the bounds.
func (e *Evaluator) records(xs [][]float64) []*Record {
	records := make([]*Record, len(xs))
	for i, x := range xs {
		if !dense.Finite(x) {
			panic("the algorithm chose a point that is not finite")
		}
		records[i] = e.recordAt(e.Region.Clip(x))
	}
	return records
}

func (e *Evaluator) recordAt(x []float64) *Record {
	k := keyOf(x)
	r := e.cache[k]
	if r == nil {
		r = &Record{Index: -1, key: k, serial: e.created}
		e.created++
		if len(e.Limits) == 0 {
			r.store(Constraints, Values{C: []float64{}})
		}
		e.cache[k] = r
	}
	if r.X == nil {
		r.X = x
	}
	return r
}

// keptJacobians is how many cheap Jacobians stay cached. They are many and large.
const keptJacobians = 64

func (e *Evaluator) jacobian(x []float64) []float64 {
	if !e.HasJacobian || e.wrongJacobian {
		return nil
	}
	e.Check()
	r := e.records([][]float64{slices.Clone(x)})[0]
	if e.Region.Keeps(r.X) && (e.Cheap || r.charged) {
		e.fetchJacobian(r)
	}
	e.forget(r)
	if e.Cheap && !slices.Contains(e.withJacobian, r) {
		e.withJacobian = append(e.withJacobian, r)
	}
	if len(e.withJacobian) > keptJacobians {
		old := e.withJacobian[0]
		old.raw.Jacobian, old.has, e.withJacobian = nil, old.has&^Jacobian, e.withJacobian[1:]
	}
	return withoutFailures(r.raw.Jacobian)
}

// fetchJacobian takes other answers meanwhile, since a paid Jacobian has its place among them in the journal.
func (e *Evaluator) fetchJacobian(r *Record) {
	if !e.Asynchronous || e.Cheap {
		e.fetch([]*Record{r}, Jacobian)
		return
	}
	for r.has&Jacobian == 0 {
		asked := slices.ContainsFunc(e.flight.open, func(request *Request) bool { return request.record == r })
		if !asked && len(e.flight.open) < e.BatchSize {
			draft := *r
			e.request(r, &draft, Jacobian)
		}
		e.mustTakeAnswer()
	}
}

const (
	// Cheap calls far outnumber evaluations, so the cache keeps only about so many bytes of the latest.
	keptBytes = 8 << 20
	// A record takes so many, besides its values.
	recordBytes = 256
)

// forget drops the x of a record outside the history, and the oldest such record if there are too many.
// That depends on the order of asking alone, so a replay forgets the same ones.
func (e *Evaluator) forget(r *Record) {
	if r.inUse() {
		return
	}
	r.X = nil
	if !r.queued {
		r.queued, e.queue = true, append(e.queue, r)
	}
	// One set of differences always fits.
	if len(e.queue) <= max(keptBytes/(recordBytes+8*len(e.Limits)), 2*e.Variables()+1) {
		return
	}
	if oldest := e.queue[0]; !oldest.inUse() {
		delete(e.cache, oldest.key)
	}
	e.queue[0], e.queue = nil, e.queue[1:]
}

func (r *Record) inUse() bool { return r.Index >= 0 || r.owner != nil || r.held > 0 }
