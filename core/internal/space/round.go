package space

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// mostSweeps bounds the sweeps over all steps that follow a rounding.
	mostSweeps = 6
	// pairedMoves is the number of the cheapest steps that are also tried in pairs, since a constraint may bar each alone.
	pairedMoves = 12
)

// round is the heuristic for more grid variables than branching can pay for: it rounds one relaxation, and descends
// from there by single steps and pairs of them, which need no solve.
func (b Branching) round(r *Region, guess []float64) (Relaxed, bool) {
	relaxed, inhabited := b.Relax(r.Narrowed(r.Lower, r.Upper), guess)
	if !inhabited || !(relaxed.Cost < b.Bar) {
		return Relaxed{}, false
	}
	w := newWalk(b, r, b.completed(r, r.Clip(relaxed.X)))
	if from := newWalk(b, r, r.Clip(slices.Clone(guess))); from.at.less(w.at) {
		w = from // short steps in many variables all round to nothing, or to too much
	}
	for sweep, gained := 0, true; sweep < mostSweeps && gained; sweep++ {
		gained = w.sweep()
	}
	if w.barred() {
		w.leave()
	}
	x := b.completed(r, w.x)
	cost := b.Cost(x)
	return Relaxed{x, cost}, cost < b.Bar && r.meets(x, b.Unit) && !w.barred()
}

// completed solves for the continuous variables of a grid point, if they have a solution.
func (b Branching) completed(r *Region, x []float64) []float64 {
	if !r.HasContinuous() {
		return x
	}
	if relaxed, inhabited := b.Relax(r.Holding(x), x); inhabited {
		return r.Clip(relaxed.X)
	}
	return x
}

// walk is a descent on the grid.
type walk struct {
	Branching
	region *Region
	x      []float64
	at     standing
	// sums are the values of the linear constraints at x, and lengths the norms of their normals in the units.
	sums, lengths []float64
}

// standing orders points by how far they miss the linear constraints, and then by cost.
type standing struct{ miss, cost float64 }

func (s standing) compare(t standing) int {
	return cmp.Or(cmp.Compare(s.miss, t.miss), cmp.Compare(s.cost, t.cost))
}

func (s standing) less(t standing) bool { return s.compare(t) < 0 }

// shift gives a grid variable another value.
type shift struct {
	variable int
	value    float64
	standing
}

func newWalk(b Branching, r *Region, x []float64) *walk {
	w := &walk{Branching: b, region: r, x: x}
	for _, row := range r.Rows {
		normal := floats.MulTo(make([]float64, len(x)), row.A, b.Unit)
		w.sums, w.lengths = append(w.sums, floats.Dot(row.A, x)), append(w.lengths, cmp.Or(floats.Norm(normal, 2), 1))
	}
	w.at = w.after()
	return w
}

func (w *walk) barred() bool { return w.Barred != nil && w.Barred(w.x) }

// after is the standing that some shifts would lead to.
func (w *walk) after(shifts ...shift) standing {
	miss := Violation(len(w.sums), func(j int) float64 {
		row, sum := w.region.Rows[j], w.sums[j]
		for _, s := range shifts {
			sum += row.A[s.variable] * (s.value - w.x[s.variable])
		}
		if distance := math.Abs(row.Excess(sum)) / w.lengths[j]; distance > dependence {
			return distance
		}
		return 0
	})
	x := slices.Clone(w.x)
	for _, s := range shifts {
		x[s.variable] = s.value
	}
	if cost := w.Cost(x); !math.IsNaN(cost) {
		return standing{miss, cost}
	}
	return standing{miss, math.Inf(1)}
}

func (w *walk) take(at standing, shifts ...shift) {
	for _, s := range shifts {
		for j, row := range w.region.Rows {
			w.sums[j] += row.A[s.variable] * (s.value - w.x[s.variable])
		}
		w.x[s.variable] = s.value
	}
	w.at = at
}

// try takes the shifts if they gain, and reports whether they did.
func (w *walk) try(shifts ...shift) bool {
	at := w.after(shifts...)
	gains := at.less(w.at)
	if gains {
		w.take(at, shifts...)
	}
	return gains
}

// steps lists one up and one down for each grid variable, the best first.
func (w *walk) steps() (steps []shift) {
	r := w.region
	r.Check.Now(len(w.x))
	for i, value := range w.x {
		for _, count := range []float64{1, -1} {
			if !r.OnGrid(i) {
				break
			}
			if s := (shift{variable: i, value: r.Grid[i].Next(value, count)}); s.value != value && r.Lower[i] <= s.value && s.value <= r.Upper[i] {
				s.standing = w.after(s)
				steps = append(steps, s)
			}
		}
	}
	slices.SortStableFunc(steps, func(s, t shift) int { return s.compare(t.standing) })
	return steps
}

// sweep takes the steps that gain, or else one pair, and reports whether there was any.
func (w *walk) sweep() bool {
	steps, before := w.steps(), w.at
	for _, s := range steps {
		if s.less(before) {
			w.try(s)
		}
	}
	if w.at != before {
		return true
	}
	// One step of a pair gains and breaks a constraint, and the other mends that.
	cheapest := slices.Clone(steps)
	slices.SortStableFunc(cheapest, func(s, t shift) int { return cmp.Compare(s.cost, t.cost) })
	for _, s := range cheapest[:min(len(cheapest), pairedMoves)] {
		for _, t := range steps[:min(len(steps), pairedMoves)] {
			if s.variable != t.variable && w.x[s.variable] != s.value && w.x[t.variable] != t.value {
				w.try(s, t)
			}
		}
	}
	return w.at != before
}

// leave takes the best step to a point that is not barred, if there is one.
func (w *walk) leave() {
	for _, s := range w.steps() {
		x := slices.Clone(w.x)
		x[s.variable] = s.value
		if !w.Barred(x) {
			w.take(s.standing, s)
			return
		}
	}
}
