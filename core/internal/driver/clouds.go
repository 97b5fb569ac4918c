package driver

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
)

// clouds is the strategy that looks for the trend beneath roughness, by restarts of CMA-ES: wide and
// narrow ones by turns, ever more crowded.
type clouds struct {
	contest *contest
	cloud   *numberedCloud
	share   float64
	// begun counts the clouds, anew from when the leader met roughness, which refining marks.
	begun    int
	refining bool
	// headStart is the count of evaluations up to which it then goes before the others.
	headStart int
	// best is the best point after its last turn.
	best *eval.Point
}

func newClouds(c *contest) *clouds { return &clouds{contest: c, share: cloudShare} }

func (s *clouds) Share() float64 {
	c, r := s.contest, s.contest.run
	switch {
	case !device.Clouds.On() || r.scope.Variables() > mostCloudVariables || c.slowSearchesWait() || !r.plan.hasRoom(c.reserve()+s.generation()):
		return 0
	case r.scope.Spent() < s.headStart && s.share > cloudShare:
		return schedule.Urgent
	}
	return s.share
}

func (s *clouds) generation() int {
	if s.cloud == nil {
		return 0
	}
	return s.cloud.Generation()
}

// narrow reports whether the present cloud began small. They do by turns, and on a rough function first.
func (s *clouds) narrow() bool { return s.refining == (s.begun%2 == 1) }

func (s *clouds) Turn() {
	r := s.contest.run
	if s.contest.rough && !s.refining {
		s.refining, s.begun, s.cloud, s.headStart = true, 0, nil, r.scope.Spent()+r.simplices(headStart)
	}
	switch {
	case s.cloud == nil || !s.cloud.SharesChoices(r.anchor()):
		s.begin()
	case s.refining && s.narrow() && r.scope.Best() != s.best:
		// The cloud keeps its shape when it follows another strategy to a better point.
		s.cloud.Reach(r.anchor(), followSpread)
	}
	if s.Share() == 0 {
		return // a generation of the new cloud does not fit
	}
	r.advanceCloud(s.cloud)
	s.best = r.scope.Best()
	if s.refining && s.narrow() {
		s.share = max(refineShare*math.Pow(s.cloud.Yield(), yieldPower), leastRefineShare)
	}
	s.review()
}

func (s *clouds) begin() {
	crowding, spread := min(math.Pow(crowdingGrowth, float64(s.begun/2)), greatestCrowding), wideSpread
	s.begun++
	if s.narrow() {
		spread = narrowSpread
	}
	s.cloud = s.contest.run.newCloud(spread, crowding)
}

// review drops a cloud that shrinks onto a known solution, and descends from where any other ends.
func (s *clouds) review() {
	c, best, step := s.contest, s.cloud.Leader(), s.cloud.Spread()
	known := !c.rough && step < smoothSpread && c.basins.certifies(best, cloudReach*step*math.Sqrt(float64(len(best.X))))
	if !known && !s.cloud.Ended() {
		return
	}
	// A function that is smooth at a large size has few basins, which restarts find sooner.
	if s.cloud.Smooth() && step > smoothSpread {
		s.share = max(min(s.share, cloudShare)/2, descentShare)
	} else {
		s.share = cloudShare
	}
	s.cloud = nil
	if !known && c.run.scope.Admits(best) && best.Index >= 0 {
		c.enter(c.descents.from(best, step))
	}
}
