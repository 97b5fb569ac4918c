package method

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/filter"
)

// judge applies the filter and its envelope to the scope's points.
type judge struct {
	scope    *eval.Scope
	filter   filter.Filter
	envelope filter.Envelope
	// tangent is the rate at which f varies along the active constraints, and slope that across them too.
	tangent, slope slope
	// toleranceGain bounds the part of a gain in f that is no progress.
	toleranceGain func(from, to *eval.Point) float64
	// entered is the length of the history that the filter reflects, and passed that of the history
	// already found to be envelope filtered.
	entered, passed int
	hasF            bool // some point has had a value of f
}

func (j *judge) entry(p *eval.Point) filter.Entry {
	entry := filter.Entry{F: p.F, H: j.scope.H(p.C), ID: p.Index}
	if !p.HasF() {
		entry.F = math.Inf(1)
	}
	switch {
	case !j.scope.Admits(p) || p.Index < 0 || !p.HasF() && j.hasF:
		entry.H = math.Inf(1)
	case entry.H == 0 && !j.scope.Feasible(p):
		entry.H = p.Violation // rounding in a linear constraint
	}
	return entry
}

// unentered lists the points since the last update.
func (j *judge) unentered() []*eval.Point { return j.scope.History()[j.entered:] }

// update is Step 6, with every point evaluated.
func (j *judge) update() {
	for _, p := range j.unentered() {
		if j.firstF(p) {
			// Points without f served to reduce h. From here on they would only draw the centre
			// to where nothing can be learnt of f.
			j.filter, j.hasF = filter.Filter{HMax: max(j.filter.HMax, j.entry(p).H)}, true
		}
		j.filter.Add(j.entry(p))
	}
	j.entered = len(j.scope.History())
	j.passed = j.entered
}

func (j *judge) firstF(p *eval.Point) bool { return !j.hasF && p.HasF() && j.scope.Admits(p) }

// least is the entry of the most nearly feasible filter point y.
func (j *judge) least() filter.Entry { return j.filter.Entries()[0] }

// centre is y.
func (j *judge) centre() *eval.Point { return j.scope.Point(j.least().ID) }

// unfiltered reports whether p is not envelope filtered.
func (j *judge) unfiltered(p *eval.Point) bool {
	if j.firstF(p) {
		return true
	}
	entry := j.entry(p)
	entry.F += j.toleranceGain(j.centre(), p)
	return !j.filter.EnvelopeFiltered(entry, j.envelope)
}

// escaped reports whether a point that has not been passed is not envelope filtered.
func (j *judge) escaped() bool {
	return slices.ContainsFunc(j.scope.History()[j.passed:], j.unfiltered)
}

// pass marks every point so far as judged.
func (j *judge) pass() { j.passed = len(j.scope.History()) }

// advances reports whether p is not envelope filtered and would be the next centre.
func (j *judge) advances(p *eval.Point) bool {
	h := j.entry(p).H
	return j.unfiltered(p) && (h == 0 || !j.hasF && p.HasF() || h <= j.least().H-j.envelope.Tau)
}

// slope is the rate at which f varies near the centre. It makes epsilon independent of f's units,
// and is capped by a multiple of its first value, which keeps it bounded.
type slope struct{ now, first float64 }

func (s *slope) observe(rate float64) {
	if s.first == 0 {
		s.first = rate
	}
	s.now = min(rate, slopeCap*s.first)
}
