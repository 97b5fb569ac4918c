package eval

import (
	"math"
	"slices"
)

// Sentinels does for each of several objectives what the [Classifier] does for f.
type Sentinels struct {
	scope      *Scope
	objectives []tally
	// seen counts the points of the history that it has taken.
	seen int
}

// NewSentinels watches the history of a scope.
func NewSentinels(scope *Scope) *Sentinels {
	return &Sentinels{scope: scope, objectives: make([]tally, scope.Objectives)}
}

// Spoil reports whether an objective has failed at p, or is a sentinel.
func (s *Sentinels) Spoil(p *Point) bool {
	for ; s.seen < len(s.scope.history); s.seen++ {
		for k, value := range s.scope.history[s.seen].Objectives {
			t := &s.objectives[k]
			t.add(value)
			t.sentinels = t.countSentinels()
		}
	}
	for k, value := range p.Objectives {
		if t := &s.objectives[k]; slices.ContainsFunc(t.largest[:t.sentinels], func(o occurrence) bool { return o.value == value }) {
			return true
		}
	}
	return math.IsNaN(p.F)
}
