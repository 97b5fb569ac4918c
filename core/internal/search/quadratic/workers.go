package quadratic

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/search/trust"
)

// workers sends out the trial steps. The other workers get the steps for other radii, which spares the rounds
// that would find the right one, and points around the trial, which give the next models their slopes where they
// will be needed.
type workers struct {
	region   *trust.Region
	stepper  *stepper
	geometry *geometry

	// bets are the trials that are out.
	bets []bet
	// setbacks counts the poor steps that the search has heeded.
	setbacks int
}

type bet struct {
	trust.Bet
	// factor is its radius over that of the search's own step, and setbacks their count when it went out.
	factor   float64
	setbacks int
}

// outcome is a trial that has come back.
type outcome struct {
	bet
	point *eval.Point
	fresh bool
}

// send evaluates a trial, and returns the best trial that has come back meanwhile. There is none if another
// point has gained first.
func (w *workers) send(t trust.Trial) (best outcome, found bool) {
	r, known := w.region, len(w.region.Scope.History())
	own, fresh := w.place(t)
	wakes := func(p *eval.Point) bool { return w.betAt(p) >= 0 || r.Gain(p) > trust.Fair*t.Gain }
	offer := func(count int) [][]float64 { return w.offer(t, count) }
	p := r.Scope.Await([][]float64{slices.Clone(own.X)}, eval.Speculation{Offer: offer, Wake: wakes})[0]
	arrived := r.Scope.History()[known:]
	if p.Index >= 0 || !slices.ContainsFunc(arrived, wakes) {
		best, found = outcome{own, p, fresh}, true
	}
	barred := 0
	for _, q := range arrived {
		if i := w.betAt(q); i >= 0 && (!found || r.Gain(q) > 0 && !(r.Gain(best.point) >= r.Gain(q))) {
			best, found = outcome{w.bets[i], q, true}, true
		}
		if r.Barred(q) {
			barred++
		}
	}
	w.stepper.edge.AfterBatch(barred, len(arrived))
	return best, found
}

// place returns the bet for a trial, which is one that is out already if that would teach the same.
func (w *workers) place(t trust.Trial) (own bet, fresh bool) {
	scope := w.region.Scope
	w.bets = slices.DeleteFunc(w.bets, func(b bet) bool { return !scope.Awaits(b.X) })
	if i := w.betNear(t.Step, dense.Norm(t.Step)); i >= 0 {
		return w.bets[i], true
	}
	own = bet{w.region.Bet(t), 1, w.setbacks}
	w.bets = append(w.bets, own)
	return own, scope.IsNew(own.X) || scope.Awaits(own.X)
}

func (w *workers) betAt(p *eval.Point) int {
	return slices.IndexFunc(w.bets, func(b bet) bool { return slices.Equal(b.X, p.X) })
}

func (w *workers) betNear(step []float64, length float64) int {
	return slices.IndexFunc(w.bets, func(b bet) bool {
		return !apart(step, dense.Matrix{w.region.Local().Step(b.X)}, distinctTrials*length)
	})
}

// news reports whether a poor step says more than the search has learnt since it went out.
func (w *workers) news(b bet) bool {
	return b.factor == 1 && b.setbacks == w.setbacks && !w.region.Overtaken(b.Bet)
}

// width is the number of workers that one descent can use well.
func (w *workers) width() int {
	return min(w.region.Scope.BatchSize, WorkersPerVariable*(w.region.Scope.Variables()+1))
}

// trialsWorth is the number of single trials that teach the metric as much as one with its batch.
func (w *workers) trialsWorth() int {
	if w.region.Scope.Asynchronous {
		return 1
	}
	return 1 + (w.width()-1)/fillersPerTrial
}

// offer gives up to so many points to go out beside a trial.
func (w *workers) offer(t trust.Trial, count int) [][]float64 {
	count = min(count, w.width()-len(w.region.Scope.InFlight()))
	xs := w.otherRadii(t, count)
	if w.stepper.edge.Fenced() {
		return append(xs, w.alongFence(count-len(xs))...)
	}
	return append(xs, w.around(t.Step, count-len(xs))...)
}

// around gives points near a step. Where no variable is continuous they lie far enough off to be other points of the grid.
func (w *workers) around(step []float64, count int) [][]float64 {
	r := w.region
	share := batchFillerDistance
	if r.Scope.Asynchronous {
		share = fillerDistance
	}
	distance := max(share*dense.Norm(step), r.Noise.Floor())
	for i := range step {
		if !r.Scope.Region.HasContinuous() && r.Scope.Region.Width(i) > 0 {
			distance = max(distance, r.Local().Spacing(i))
		}
	}
	return w.geometry.surround(step, distance, count, 0)
}

func (w *workers) otherRadii(t trust.Trial, count int) (xs [][]float64) {
	r, length := w.region, dense.Norm(t.Step)
	for _, factor := range radiusFactors[:min(len(radiusFactors), w.width()/pointsPerRadius)] {
		differs := factor < 1 || length >= fullStep*r.Radius.Value()
		if len(xs) >= count || !differs || slices.ContainsFunc(w.bets, func(b bet) bool { return b.factor == factor }) {
			continue
		}
		other := r.Trial(w.stepper.redrawn().solve(factor * length))
		if b := (bet{r.Bet(other), factor, w.setbacks}); other.Gain > 0 && r.Scope.IsNew(b.X) && w.betNear(other.Step, length) < 0 {
			w.bets, xs = append(w.bets, b), append(xs, slices.Clone(b.X))
		}
	}
	return xs
}

// alongFence gives points on the fence, to all sides. What is in doubt there is the edge, and only a point that
// is as likely to fail as not halves that doubt.
func (w *workers) alongFence(count int) [][]float64 {
	r := w.region
	slope := w.stepper.models.Gradient(0)
	return r.Scope.DrawNew(count, func() []float64 {
		direction := r.RandomDirection()
		if length := dense.Norm(slope); length > 0 {
			direction = dense.Along(dense.Scaled(-1/length, slope), fenceTilt/dense.Norm(direction), direction)
		}
		return r.Local().Point(w.stepper.redrawn().towards(direction, math.Exp(fenceSpread*r.Random.NormFloat64())*r.Radius.Value()))
	})
}
