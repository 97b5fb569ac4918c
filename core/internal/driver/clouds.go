package driver

import (
	"math"

	"fdfs/core/internal/driver/cloud"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// numberedCloud is a cloud with its number among the descents. Its zero value is none.
type numberedCloud struct {
	*cloud.Cloud
	number int
}

// newCloud prepares one around the best point.
func (d *Driver) newCloud(spread, crowding float64) numberedCloud {
	settings := cloud.Settings{Centre: d.anchor(), Spans: d.scatter.Spans(), Spread: spread, Crowding: crowding, Random: d.random}
	return numberedCloud{cloud.New(d.scope.Child(), settings), d.newNumber()}
}

// advanceCloud evaluates a generation if that leaves the reserve, and reports whether it did.
func (d *Driver) advanceCloud(c numberedCloud, reserve int) bool {
	if !d.hasRoom(reserve + c.Generation()) {
		return false
	}
	c.Advance()
	d.reportSearch(c.number, method.KindModel, c.Spread()*d.spanInSizes())
	return true
}

// widener is the means of a global search that looks for the trend, with one cloud after another.
type widener struct {
	*global
	means *means
	cloud numberedCloud
	// begun counts the clouds, anew from when the leader met roughness, which refining marks.
	begun    int
	refining bool
	// best is the best point after its last turn.
	best *eval.Point
}

// ready lets a smooth descent that still gains go first: a cloud finds nothing until it has shrunk.
func (w *widener) ready() bool {
	return w.rough || !w.leader.Paused() || w.leader.Dawdling() && !w.inValley()
}

// narrow reports whether the present cloud began small. They do by turns, and on a rough function first.
func (w *widener) narrow() bool { return w.refining == (w.begun%2 == 1) }

func (w *widener) turn() {
	if w.rough && !w.refining {
		w.refining, w.begun, w.cloud = true, 0, numberedCloud{}
		w.means.debt -= headStart * float64(w.scope.Variables()+1) / refineShare
	}
	switch {
	case w.cloud.Cloud == nil:
		w.begin()
	case w.refining && w.narrow() && w.scope.Best() != w.best:
		// The cloud keeps its shape when it follows another means to a better point.
		w.cloud.Reach(w.anchor(), followSpread)
	}
	advanced := w.advanceCloud(w.cloud, w.reserve())
	w.best = w.scope.Best()
	if w.refining && w.narrow() {
		w.means.share = max(refineShare*math.Pow(w.cloud.Yield(), yieldPower), leastRefineShare)
	}
	if advanced {
		w.review()
	}
}

func (w *widener) begin() {
	crowding, spread := min(math.Pow(crowdingGrowth, float64(w.begun/2)), greatestCrowding), wideSpread
	w.begun++
	if w.narrow() {
		spread = narrowSpread
	}
	w.cloud = w.newCloud(spread, crowding)
}

// review drops a cloud that shrinks onto a known solution, and descends from where any other ends.
func (w *widener) review() {
	best, step := w.cloud.Leader(), w.cloud.Spread()
	known := !w.rough && step < smoothSpread && w.basins.certifies(best, cloudReach*step*math.Sqrt(float64(len(best.X))))
	if !known && !w.cloud.Ended() {
		return
	}
	// A function that is smooth at a large size has few basins, which restarts find sooner.
	if w.cloud.Smooth() && step > smoothSpread {
		w.means.share = max(min(w.means.share, cloudShare)/2, restartShare)
	} else {
		w.means.share = cloudShare
	}
	w.cloud = numberedCloud{}
	if !known && w.scope.Admits(best) && best.Index >= 0 {
		w.descend(w.descentFrom(best, step))
	}
}
