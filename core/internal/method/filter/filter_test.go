package filter

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core/internal/space"
)

// Values on a coarse grid, so that ties, feasible points and undefined f all occur.
func randomEntry(random *rand.Rand, id int) Entry {
	e := Entry{F: float64(random.IntN(30)), H: float64(random.IntN(30)), ID: id}
	if random.IntN(10) == 0 {
		e.F = math.Inf(1)
	}
	return e
}

func TestFilterHoldsExactlyTheUndominatedPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		f := Filter{HMax: 25}
		var offered []Entry
		for id := range 40 {
			offered = append(offered, randomEntry(random, id))
			f.Add(offered[id])
			for i, a := range f.Entries() {
				if a.H > f.HMax {
					t.Fatalf("F2: %v exceeds h_max", a)
				}
				for j, b := range f.Entries() {
					if i != j && a.F <= b.F && a.H <= b.H {
						t.Fatalf("F1: %v dominates %v", a, b)
					}
				}
				if a.H < f.Entries()[0].H {
					t.Fatalf("%v is more nearly feasible than the first entry", a)
				}
			}
			if i := slices.IndexFunc(offered, func(e Entry) bool { return !f.Filtered(e) }); i >= 0 {
				t.Fatalf("%v was lost, though nothing dominates it", offered[i])
			}
		}
	}
}

func TestEnvelopeHasOneRuleForFeasiblePointsAndOneForOthers(t *testing.T) {
	f, envelope := Filter{HMax: 10}, Envelope{Epsilon: 0.1, Tau: 0.01}
	f.Add(Entry{F: 1, H: 2})
	if f.EnvelopeFiltered(Entry{F: 1e9}, envelope) {
		t.Error("the first feasible point is envelope filtered")
	}
	if !f.EnvelopeFiltered(Entry{F: math.Inf(1)}, envelope) {
		t.Error("a feasible point without f is not envelope filtered")
	}
	f.Add(Entry{F: 5})
	for entry, want := range map[Entry]bool{
		{F: 4.95}: true, {F: 4.85}: false,
		{F: 4.95, H: 0.005}: true, {F: 4.85, H: 0.005}: false,
		{F: 0.95, H: 1.995}: true, {F: 0.95, H: 1.985}: false, {F: 0.85, H: 3}: false,
		{F: -100, H: 11}: true,
	} {
		if got := f.EnvelopeFiltered(entry, envelope); got != want {
			t.Errorf("%v: envelope filtered is %v; want %v", entry, got, want)
		}
	}
}

// Theorem 4.2.
func TestInequality15(t *testing.T) {
	if h := positivePart([]float64{3, -7, 4}); h != 5 {
		t.Fatalf("h is %g; want 5", h)
	}
	random := rand.New(rand.NewPCG(2, 0))
	for range 2000 {
		c, tau := make([]float64, 1+random.IntN(6)), random.ExpFloat64()
		lowered := make([]float64, len(c))
		for i := range c {
			c[i] = 2 * random.NormFloat64()
			lowered[i] = c[i] - tau
		}
		if left, right := positivePart(lowered), max(positivePart(c)-tau, 0); left > right+1e-14 {
			t.Fatalf("c = %v, tau = %g: %g > %g", c, tau, left, right)
		}
	}
}

func positivePart(c []float64) float64 {
	return space.Violation(len(c), func(i int) float64 { return max(c[i], 0) })
}
