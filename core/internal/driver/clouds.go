package driver

import (
	"math"

	"fdfs/core/internal/cloud"
	"fdfs/core/internal/evaluator"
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
	begun int
}

// turn advances the cloud, and descends from where that ends.
func (w *widener) turn() {
	if w.cloud.Cloud == nil {
		crowding := min(math.Pow(crowdingGrowth, float64(w.begun/2)), greatestCrowding)
		w.cloud = w.newCloud([]float64{wideSpread, narrowSpread}[w.begun%2], crowding)
		w.begun++
	}
	advanced := w.advanceCloud(w.cloud, w.reserve())
	if !advanced || !w.cloud.Ended() {
		return
	}
	best, step := w.cloud.Leader(), w.cloud.Spread()
	// A function that is smooth at a large size has few basins, which restarts find sooner.
	if w.cloud.Smooth() && step > smoothSpread {
		w.means.share = max(w.means.share/2, restartShare)
	} else {
		w.means.share = cloudShare
	}
	w.cloud = numberedCloud{}
	if w.scope.Admits(best) && best.Index >= 0 {
		w.descend(w.descentFrom(best, step))
	}
}

// refiner is the means that improves the best point where roughness holds descents back.
type refiner struct {
	*global
	cloud numberedCloud
	// best is the best point after its last turn.
	best *evaluator.Point
}

// turn advances a small cloud. That keeps its shape when it follows another means to a better point.
func (r *refiner) turn() {
	switch {
	case r.cloud.Cloud == nil || r.cloud.Ended():
		r.cloud = r.newCloud(refineSpread, 1)
	case r.scope.Best() != r.best:
		r.cloud.Reach(r.anchor(), refineSpread)
	}
	r.advanceCloud(r.cloud, r.reserve())
	r.best = r.scope.Best()
}
