// Package cloud follows the trend beneath a rough function. It draws each generation of points from
// a normal distribution, and moves and shapes that by their ranks alone, so that no ripple, step or
// basin smaller than the cloud can hold it. Regressions on the recent points steer the draws into
// the constraints and away from failures, and add their own minimiser.
package cloud

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// Settings say where a cloud begins.
type Settings struct {
	Centre []float64
	// Spans are the ranges worth searching.
	Spans []float64
	// Spread is the first standard deviation, in spans.
	Spread float64
	// Crowding multiplies the usual size of a generation. A larger one shrinks more slowly.
	Crowding float64
	Random   *rand.Rand
}

// Cloud is the state of one wide search.
type Cloud struct {
	scope    *eval.Scope
	random   *rand.Rand
	spans    []float64
	origin   []float64
	shape    *ellipsoid.Ellipsoid
	strategy *strategy
	ranking  ranking
	models   *models
	// leaders holds the first-ranked point of each generation.
	leaders []*eval.Point
	// smooth counts the generations in a row that the models predicted closely.
	smooth int
	// exhausted says that the last generation held no new point.
	exhausted bool
	// Of the points drawn, barred counts those that had no value, or that a constraint refused without a slope.
	drawn, barred int
}

// New prepares a cloud. The scope's points serve its first models.
func New(scope *eval.Scope, settings Settings) *Cloud {
	shape := ellipsoid.New(scope.Region, settings.Centre, settings.Spans, settings.Spread)
	shape.Confine(leastGridSteps, greatestExtent, settings.Spans)
	d := max(shape.Dimension(), 1)
	size := int(settings.Crowding * (4 + 3*math.Log(float64(d))))
	size += (scope.BatchSize - size%scope.BatchSize) % scope.BatchSize
	c := &Cloud{scope: scope, random: settings.Random, spans: settings.Spans, origin: settings.Centre, shape: shape, strategy: newStrategy(d, size), ranking: ranking{scope: scope, boost: 1}}
	c.models = fit(scope, shape, size)
	return c
}

// Advance evaluates one generation, and learns from it.
func (c *Cloud) Advance() {
	xs := c.draw()
	c.exhausted = !slices.ContainsFunc(xs, c.scope.Whole().IsNew)
	points := c.scope.Evaluate(xs...)
	c.smooth++
	if !c.models.predicts(points) {
		c.smooth = 0
	}
	c.ranking.sort(points, c.recent(), c.models.multipliers)
	c.leaders, c.drawn = append(c.leaders, points[0]), c.drawn+len(points)
	steps := make(dense.Matrix, len(points))
	for j, p := range points {
		steps[j] = c.shape.Step(p.X)
		if class, _ := c.ranking.merit(p); class != valued {
			c.barred++
		}
	}
	usable := slices.IndexFunc(points, func(p *eval.Point) bool { return !p.HasC() })
	if usable == 0 || c.shape.Dimension() == 0 {
		c.shape.Scale(retreat)
	} else {
		c.strategy.update(c.shape, steps, usable)
	}
	c.shape.Confine(leastGridSteps, greatestExtent, c.spans)
	c.models = fit(c.scope, c.shape, c.strategy.size)
}

func (c *Cloud) recent() []*eval.Point {
	history := c.scope.History()
	return history[max(len(history)-rankedGenerations*c.strategy.size, 0):]
}

// draw returns a generation of new points, as far as the grid has them.
func (c *Cloud) draw() (xs [][]float64) {
	next := c.models.minimiser
	xs = c.scope.DrawNew(c.strategy.size, func() []float64 {
		step := next
		if step == nil {
			step = c.models.draw(c.random)
		}
		next = nil
		return c.shape.Point(step)
	})
	for len(xs) < c.strategy.size {
		xs = append(xs, c.shape.Point(dense.Gaussian(c.random, c.shape.Dimension())))
	}
	return xs
}

// Generation is the number of points that Advance evaluates.
func (c *Cloud) Generation() int { return c.strategy.size }

// Reach moves the cloud to a point that it could not draw, with at least the given spread.
func (c *Cloud) Reach(x []float64, spread float64) {
	if dense.Norm(c.shape.Step(x)) > longestDraw(c.shape.Dimension()) {
		c.shape.MoveTo(x)
		c.shape.Scale(max(spread/c.Spread(), 1))
		c.leaders, c.models = nil, fit(c.scope, c.shape, c.strategy.size)
	}
}

// Leader is the best of the generations' first-ranked points, under the last penalties.
func (c *Cloud) Leader() *eval.Point { return slices.MinFunc(c.leaders, c.ranking.compare) }

// Yield is the share of its points that were not barred.
func (c *Cloud) Yield() float64 { return 1 - float64(c.barred)/float64(max(c.drawn, 1)) }

// Spread is the standard deviation of the draws, in spans.
func (c *Cloud) Spread() float64 { return c.shape.Size() }

// Smooth reports whether quadratics describe the functions at the cloud's size, so that a local
// solve would be quicker.
func (c *Cloud) Smooth() bool { return c.smooth >= smoothGenerations }

// Ended reports whether it has found that, has shrunk to a point, or has stopped gaining.
func (c *Cloud) Ended() bool {
	if c.Smooth() || c.Spread() < leastSpread || c.exhausted {
		return true
	}
	patience := basePatience + patiencePerVariable*c.shape.Dimension()/c.strategy.size
	if len(c.leaders) < 2*patience {
		return false
	}
	last := c.leaders[len(c.leaders)-2*patience:]
	return c.ranking.compare(c.ranking.median(last[patience:]), c.ranking.median(last[:patience])) >= 0
}

// SharesChoices reports whether x has the choices to which the cloud keeps.
func (c *Cloud) SharesChoices(x []float64) bool {
	return !slices.ContainsFunc(c.scope.Region.Choices(), func(i int) bool { return x[i] != c.origin[i] })
}
