// Package filter is the filter and its envelope, from section 1.1 of the paper.
package filter

import (
	"math"
	"slices"
)

// Entry is a point's pair of values. F is +Inf where f is undefined, and H is 0 if it is feasible.
type Entry struct {
	F, H float64
	ID   int
}

// Filter is a set of entries of which none dominates another (F1) or exceeds HMax (F2).
type Filter struct {
	HMax    float64
	entries []Entry // by rising H, and so by falling F
}

// Entries lists the filter, the most nearly feasible entry y first.
func (f *Filter) Entries() []Entry { return f.entries }

// Filtered reports whether e exceeds h_max, or some entry is as good in both values.
func (f *Filter) Filtered(e Entry) bool {
	return !(e.H <= f.HMax) || slices.ContainsFunc(f.entries, func(old Entry) bool { return old.F <= e.F && old.H <= e.H })
}

// Add inserts e unless it is filtered, and deletes the entries that it dominates.
func (f *Filter) Add(e Entry) {
	if f.Filtered(e) {
		return
	}
	f.entries = slices.DeleteFunc(f.entries, func(old Entry) bool { return e.F <= old.F && e.H <= old.H })
	place := 0
	for place < len(f.entries) && f.entries[place].H < e.H {
		place++
	}
	f.entries = slices.Insert(f.entries, place, e)
}

// Envelope holds the margins by which a point must beat the filter.
type Envelope struct {
	Epsilon, Tau float64
}

// EnvelopeFiltered reports whether e lies in the envelope around the filter.
func (f *Filter) EnvelopeFiltered(e Entry, envelope Envelope) bool {
	if e.H == 0 {
		best := math.Inf(1)
		if len(f.entries) > 0 && f.entries[0].H == 0 {
			best = f.entries[0].F
		}
		return e.F >= best-envelope.Epsilon
	}
	return !(e.H <= f.HMax) || slices.ContainsFunc(f.entries, func(old Entry) bool {
		return old.F <= e.F+envelope.Epsilon && (old.H < e.H+envelope.Tau || old.H <= e.H)
	})
}
