package driver

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/atlas"
	"fdfs/core/internal/driver/cloud"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/space"
)

// run is what every strategy may touch: the scope, the generator, the plan and the record of iterations.
type run struct {
	Settings
	scope  *eval.Scope
	random *rand.Rand
	plan   *plan

	// firstSizes are those of the first descent, from which the spans follow when they are first needed.
	firstSizes func() []float64
	spans      *sample.Sampler
	surrogates *atlas.Atlas
	// numbered counts the descents and clouds, and current is the one that reported last.
	numbered, current int
	iterations        int
}

func newRun(scope *eval.Scope, settings Settings) *run {
	return &run{Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Local.Seed, 1)), plan: newPlan(scope, settings.Global)}
}

// simplices is the number of evaluations in so many sets of n + 1.
func (r *run) simplices(count int) int { return count * (r.scope.Variables() + 1) }

func (r *run) newNumber() int {
	r.numbered++
	return r.numbered - 1
}

// report ends an iteration of the descent or cloud with this number, and says whether another may follow.
func (r *run) report(number int, step method.Step) bool {
	r.iterations++
	r.current = number
	r.Report(step)
	return r.iterations < r.MaxIterations
}

// reportSearch ends an iteration of a search that is no descent.
func (r *run) reportSearch(number int, step method.Step) {
	goOn := r.report(number, step)
	r.scope.Check()
	if !goOn {
		panic(ended{method.Outcome{Ending: method.OutOfIterations}})
	}
}

func (r *run) sampler() *sample.Sampler {
	if r.spans == nil {
		good := r.Local.Start
		if r.hasBest() {
			good = r.scope.Best().X
		}
		r.spans = sample.New(r.scope.Region, r.Local.Start, good, r.firstSizes(), r.random)
	}
	return r.spans
}

func (r *run) atlas() *atlas.Atlas {
	if r.surrogates == nil {
		r.surrogates = atlas.New(r.scope, r.sampler(), r.random)
	}
	return r.surrogates
}

// suitsSurrogates reports whether they can compete with a descent. Their points never meet an equality closely
// enough, they learn many variables slowly, and they chase lucky draws. A descent has better models of
// residuals, and over choices it has such models of its own.
func (r *run) suitsSurrogates() bool {
	return device.Infill.On() && r.scope.Variables() <= mostInfillVariables && len(r.scope.Region.Choices()) == 0 &&
		r.scope.Residuals == 0 && !r.Stochastic && !slices.ContainsFunc(r.scope.Limits, space.Limits.Equality)
}

// racing reports whether the run is in an opening in which clouds and detours wait and the leader gets short turns,
// so that the scheduler soon sees whether it or infill gains more. An ample budget can afford the first descent's turns
// whole, which end a smooth problem as soon as a local run does, and find out a rough one.
func (r *run) racing() bool {
	early := r.Global && r.scope.Spent() < r.simplices(opening)
	return r.suitsSurrogates() && early && !r.ample()
}

// ample reports whether a first descent is a small part of the horizon.
func (r *run) ample() bool { return r.plan.horizon >= r.simplices(ampleSimplices) }

// diagonal is the length of a move of every variable by a share of its span.
func (r *run) diagonal(share float64) float64 { return share * math.Sqrt(float64(r.scope.Variables())) }

// sizes are those of a later descent from x: the user's, or a share of the spans.
func (r *run) sizes(x []float64) []float64 {
	if r.Local.Scale != nil {
		return r.Local.Scale
	}
	return dense.Scaled(sizeShare, r.sampler().SpansAt(x))
}

// inSizes converts a length in spans.
func (r *run) inSizes(length float64) float64 {
	x := r.Local.Start
	ratios := floats.DivTo(make([]float64, len(x)), r.sampler().SpansAt(x), r.sizes(x))
	return length * r.scope.Region.FreeMedian(ratios)
}

// hasBest reports whether a search could go on from the best point.
func (r *run) hasBest() bool { return r.scope.Best() != nil && r.scope.Admits(r.scope.Best()) }

// anchor is the best point, or else any of the region.
func (r *run) anchor() []float64 {
	if r.hasBest() {
		return r.scope.Best().X
	}
	return r.sampler().Far(nil)
}

// gain is the fall of f from a feasible point to another point, or zero.
func (r *run) gain(from, to *eval.Point) float64 {
	if from == nil || !r.scope.Feasible(from) || !(to.F < from.F) {
		return 0
	}
	return from.F - to.F
}

// perturbations returns up to so many new points at random distances from the best.
func (r *run) perturbations(count int, shortest, longest float64) [][]float64 {
	x := r.anchor()
	return r.scope.DrawNew(count, func() []float64 { return r.sampler().Near(x, shortest, longest) })
}

// numberedCloud is a cloud with its number among the descents.
type numberedCloud struct {
	*cloud.Cloud
	number int
}

// newCloud prepares one around the best point.
func (r *run) newCloud(spread, crowding float64) *numberedCloud {
	centre := r.anchor()
	settings := cloud.Settings{Centre: centre, Spans: r.sampler().SpansAt(centre), Spread: spread, Crowding: crowding, Random: r.random}
	return &numberedCloud{cloud.New(r.scope.Child(), settings), r.newNumber()}
}

func (r *run) advanceCloud(c *numberedCloud) {
	c.Advance()
	r.reportSearch(c.number, method.Step{Kind: method.KindModel, FrameSize: r.inSizes(c.Spread())})
}
