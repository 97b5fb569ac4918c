package driver

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// infill is the strategy that evaluates where the surrogates promise most: by turns within a radius of the
// best point, and anywhere in the box. It also spends what is left after the last certificate.
type infill struct {
	contest *contest
	// number is its own among the descents, or zero before its first turn.
	number int
	// proposed counts its points.
	proposed int
	// radius is in spans. It last followed the run when best was the best point, and tries near points have been proposed since.
	radius float64
	best   *eval.Point
	tries  int
}

func (s *infill) Share() float64 {
	c, r := s.contest, s.contest.run
	switch {
	case !device.Infill.On() || len(c.visited) == 0 || r.plan.left() <= 0 || c.choosing():
		return 0
	case !c.infilling() && (r.plan.locating || !c.descents.finished() || c.descents.leader.NoiseShare() > heavyNoise):
		return 0 // the rest is for a certificate, or for averaging
	case !r.suitsSurrogates():
		return leastInfillShare
	case r.ample() && len(r.scope.Limits) == 0:
		return leastInfillShare // with no feasible region to map, descents and clouds make more of such a budget
	}
	age := float64(s.proposed) / float64(r.simplices(infillPrime))
	return max(infillShare/max(math.Pow(age, infillFading), 1), leastInfillShare)
}

// Turn evaluates a batch, or with asynchronous workers waits for one answer.
func (s *infill) Turn() {
	r := s.contest.run
	if s.number == 0 {
		s.number = r.newNumber()
	}
	xs := s.propose(1)
	if len(xs) == 0 {
		return
	}
	r.scope.Await(xs, eval.Speculation{Offer: s.propose, Wake: func(*eval.Point) bool { return true }})
	r.reportSearch(s.number, method.Step{Kind: method.KindModel, FrameSize: r.inSizes(s.radius)})
}

// propose returns up to so many new points.
func (s *infill) propose(count int) (xs [][]float64) {
	r := s.contest.run
	s.followRun()
	switch {
	case s.sparesCertificate():
		xs = r.atlas().Anywhere(count, r.diagonal(lateDistance))
	case !r.hasBest():
		xs = r.scope.DrawNew(count, func() []float64 { return r.sampler().Far(nil) })
	default:
		// The wide points are spread over the calls as evenly as over a batch.
		wide := (s.proposed+count)/widePart - s.proposed/widePart
		if count > wide {
			xs = r.atlas().Near(count-wide, shortestNear*s.radius, s.radius)
			s.tries += count - wide
		}
		if len(xs) < count {
			apart := nearestWide * math.Pow(farthestWide/nearestWide, r.random.Float64())
			xs = append(xs, r.atlas().Anywhere(count-len(xs), r.diagonal(apart))...)
		}
	}
	s.proposed += count
	return xs
}

// sparesCertificate reports whether points must keep away from the best. A slightly better one would void its
// certificate, with no room left for another, or after the prime most likely for a trifle or a lucky draw.
func (s *infill) sparesCertificate() bool {
	c := s.contest
	return !c.infilling() || c.run.Global && c.descents.finished() && s.proposed > c.run.simplices(infillPrime)
}

// followRun widens the radius to a step that has gained, and halves it for each simplex of points, or batch, that has not.
func (s *infill) followRun() {
	r, best := s.contest.run, s.contest.run.scope.Best()
	if best != s.best && s.best != nil && r.hasBest() && r.scope.Admits(s.best) {
		s.radius = min(max(s.radius, radiusGrowth*r.atlas().Distance(s.best.X, best.X)), r.diagonal(greatestInfillRadius))
	} else {
		s.radius *= math.Pow(0.5, float64(s.tries)/float64(max(r.simplices(1), r.scope.BatchSize)))
	}
	if s.radius < leastInfillRadius {
		s.radius = r.diagonal(firstInfillRadius)
	}
	s.best, s.tries = best, 0
}
