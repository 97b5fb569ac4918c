// Package average gets below the noise of a random function. Round by round it samples frames on an
// ellipsoid so large that f rises by a few times its noise, fits a polynomial to all the points
// there, and moves to the minimiser. Noise then averages out, while the ellipsoid stays as it is.
//
// Four checks guard against a regression that is wrong:
//
//   - Survey. A misfit along one variable shrinks every axis, and a minimum may then be seen anywhere. So two
//     points along each continuous variable must show f changing clearly, and not bending too much.
//   - Redraws. A point that lies further below the estimate than luck explains is drawn again. If its mean is
//     clearly better, the ellipsoid goes back there.
//   - Drift. In a bent valley every ellipsoid seems to hold a minimum. So most of the last rounds must have seen
//     nothing better, and the estimate must not have fallen by more than the noise over the second half.
//   - Confirmation. The last evaluations are drawn at the result. If their mean contradicts the regression it
//     becomes the estimate, and if it is also higher by more than the noise there is no success.
package average

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Settings say where averaging begins.
type Settings struct {
	Centre, Unit []float64
	// Metric is optional, and gives the first ellipsoid its shape.
	Metric *space.Metric
	// Leads says that no other minimum is thought better, so that a better draw anywhere calls this one there.
	Leads bool
	// Counts says that f may be a random count, whose twins can all agree by chance.
	Counts bool
	// Spans are the ranges worth searching.
	Spans []float64
	// Radius is that of the first frames, in the units.
	Radius float64
	// Noise holds the user's levels: that of f, and then any of the constraints.
	Noise  []float64
	Random *rand.Rand
}

// Average is the state of the search around one minimum. It learns from every point of its scope.
type Average struct {
	Settings
	scope *eval.Scope
	shape *ellipsoid.Ellipsoid
	sites *sites
	// latest is the site of the last round.
	latest *site
	sizer  sizer
	// directions are what is left of the current frame.
	directions dense.Matrix
	// reach limits the next move of the centre, as a share of the frames' radius, and previous is
	// where the centre was before.
	reach    float64
	previous []float64
	// aim is the last point evaluated as the minimiser, and count the number of points in the last fit.
	aim     *eval.Point
	count   int
	verdict Verdict
	// largest is the greatest size at which the models have fitted the ellipsoid.
	largest float64
	// surveyed is nil until a survey has passed the ellipsoid.
	surveyed *surveyed
	// trail holds the verdict of each round.
	trail []estimate
	// random says that the last fit found f to be so, and deterministic that it found no function to be.
	random, deterministic bool
}

// New prepares a search.
func New(scope *eval.Scope, settings Settings) *Average {
	a := &Average{Settings: settings, scope: scope, sizer: sizer{curvature: firstCurvature}, reach: 1}
	a.sites = newSites(scope, settings.Noise, settings.Counts, a.Covers)
	a.shape = ellipsoid.New(scope.Region, settings.Centre, settings.Unit, settings.Radius)
	a.shape.Turn(settings.Metric)
	a.shape.Scale(1 / a.radius())
	a.shape.Confine(leastGridSteps, greatestExtent, a.Spans)
	return a
}

// radius is the length of a frame's steps, each entry of which is then about one.
func (a *Average) radius() float64 { return math.Sqrt(float64(max(a.shape.Dimension(), 1))) }

// Size is the length of a frame's steps, in the units.
func (a *Average) Size() float64 { return a.shape.Size() * a.radius() }

// NoiseLevel is the standard deviation of f's noise.
func (a *Average) NoiseLevel() float64 { return a.sites.level(0) }

// Deterministic reports whether points that all but coincide have had all but the same values.
func (a *Average) Deterministic() bool { return a.deterministic }

// Covers reports whether x lies among the frames, and has their choices.
func (a *Average) Covers(x []float64) bool {
	return a.scope.Region.Bounds(x) && dense.Norm(a.shape.Step(x)) <= window*a.radius()
}

// Surrounds reports whether x is one of those, at a frame's distance from the point to return.
func (a *Average) Surrounds(x []float64) bool {
	step := dense.Along(a.shape.Step(x), -1, a.shape.Step(a.Verdict().Point.X))
	return a.Covers(x) && dense.Norm(step) >= shortestStep*a.radius()/2
}

// Advance runs one round, which samples at most so many points. The round without room is the
// last, and takes longer to meet the constraints.
func (a *Average) Advance(room int) {
	limit := a.scope.Spent() + room
	if a.random && !a.vouched() {
		a.survey(limit)
	}
	vouched := a.vouched()
	a.scope.Fill = a.framePoints
	defer func() { a.scope.Fill = nil }()
	a.sample(max(limit-a.scope.Spent(), 0))
	m := a.fit()
	if m == nil {
		a.decide(Verdict{}, a.levels())
		if a.verdict.Point != nil && a.latest != nil && len(a.latest.draws[0]) == 0 {
			a.moveTo(a.verdict.Point) // the centre has strayed to where f fails
		}
		a.retreat()
		return
	}
	if m.levels[0] == 0 && a.strayed() {
		a.verdict.Settled = false
		a.moveTo(a.verdict.Point)
		a.retreat()
		return
	}
	a.random = m.levels[0] > 0
	a.deterministic = a.sites.measured(0) && slices.Max(m.levels) == 0
	corrections := usualCorrections
	if room == 0 {
		corrections = Reserve - 1 - challengeTwins
	}
	step, multipliers := a.approach(m, corrections)
	a.decide(m.judge(a.scope, multipliers), m.levels)
	if a.verdict.Reliable {
		a.largest = max(a.largest, a.shape.Size())
	}
	a.resize(m, step, multipliers)
	twinned := a.sites.measured(0) || !a.scope.Region.HasContinuous()
	settled := a.verdict.Settled && twinned && (vouched || !a.random) && a.shape.Size() < settledGrowth*a.largest
	a.trail = append(a.trail, estimate{a.scope.Spent(), a.verdict.F, a.verdict.StdErr, settled, a.shape.Centre()})
	fall, stdErr, distance := a.drift()
	a.verdict.Settled = a.verdict.Reliable && a.verdict.Feasible && a.mostlySettled() && fall <= a.verdict.noise+stdErr
	a.verdict.Drifting = fall > ConfidentDeviations*stdErr || distance > driftDistance*a.radius()
	a.answerChallenge(m.levels)
	if room == 0 {
		a.confirm(m.levels)
	}
}

// strayed reports whether the last round's draws lie far above the estimate of a random f. Rounding may hide the noise there.
func (a *Average) strayed() bool {
	v := a.verdict
	return a.random && v.Feasible && a.latest != nil && len(a.latest.draws[0]) > 0 && a.latest.mean(0) > v.F+strayDeviations*v.noise && v.noise > 0
}

// fairSpread limits that of function k's values, since on an ellipsoid that is decades too wide it would dwarf any noise.
func (a *Average) fairSpread(k int, spread float64) float64 {
	if a.latest == nil || len(a.latest.draws[k]) == 0 {
		return spread
	}
	return min(spread, greatestSpread*max(math.Abs(a.latest.mean(k)), 1))
}

func (a *Average) levels() []float64 {
	levels := make([]float64, a.scope.Functions())
	for k := range levels {
		levels[k] = a.sites.level(k)
	}
	return levels
}

// moveTo goes back to a point that has been evaluated.
func (a *Average) moveTo(p *eval.Point) {
	a.shape.MoveTo(p.X)
	a.aim, a.previous, a.reach = p, nil, max(a.reach/reachFactor, leastReach)
}

func (a *Average) retreat() {
	a.shape.Scale(retreat)
	a.shape.Confine(leastGridSteps, greatestExtent, a.Spans)
}

// sample evaluates points of frames, and twins of the last minimiser. Those measure the noise, and
// the value where it matters most.
func (a *Average) sample(room int) {
	count := max(2*a.shape.Dimension(), int(roundShare*float64(a.count)), leastRound)
	twins := max(int(twinShare*float64(count)), a.sites.wanted())
	total := min(count+twins+(a.scope.BatchSize-(count+twins)%a.scope.BatchSize)%a.scope.BatchSize, room)
	if total == 0 {
		return
	}
	x := a.middle()
	xs := append([][]float64{x}, a.twinsOf(x, min(twins, total))...)
	twins = len(xs)
	points := a.scope.Evaluate(append(xs, a.framePoints(total+1-twins)...)...)
	a.latest = a.sites.add(points[0], points[1:twins:twins], a.aim != nil)
}

// middle is the last minimiser if it had a value, or else the centre.
func (a *Average) middle() []float64 {
	if a.aim != nil && a.aim.HasF() {
		return a.aim.X
	}
	return a.shape.Point(make([]float64, a.shape.Dimension()))
}

func (a *Average) twinsOf(x []float64, count int) [][]float64 {
	return a.scope.DrawNew(count, func() []float64 { return a.twinOf(x) })
}

// twinOf is a point so near x that only chance can change a value, or x itself if all variables are on a grid.
func (a *Average) twinOf(x []float64) []float64 {
	local := a.scope.Region.At(x, a.Unit)
	step := dense.Gaussian(a.Random, len(x))
	for i := range step {
		if a.scope.Region.OnGrid(i) {
			step[i] = 0
		}
	}
	if dense.Norm(step) == 0 {
		return x
	}
	floats.Scale((1+a.Random.Float64())/dense.Norm(step), step) // in one variable only the length can differ
	for i := range step {
		magnitude := math.Abs(x[i]) / a.Unit[i]
		distance := max(twinDistance, twinShareOfX*magnitude)
		if magnitude > 0 && a.scope.Region.OneSigned(i) {
			distance = min(distance, greatestTwinShare*magnitude)
		}
		step[i] *= distance
	}
	if inside := local.Project(step); dense.Norm(inside) > leastTwinShare*dense.Norm(step) {
		return local.Point(inside)
	}
	return local.Point(local.Project(dense.Scaled(-1, step)))
}

// framePoints returns the next points of a sequence of random frames. Opposite points tell slope
// from curvature, and radii that vary tell curvature from the value at the centre.
func (a *Average) framePoints(count int) [][]float64 {
	if a.shape.Dimension() == 0 {
		return nil
	}
	return a.scope.DrawNew(count, func() []float64 {
		x := a.shape.Reflected(a.nextDirection())
		if a.scope.IsNew(x) {
			return x
		}
		return a.scope.Region.Clip(a.twinOf(x))
	})
}

func (a *Average) nextDirection() []float64 {
	if d := a.shape.Dimension(); len(a.directions) == 0 {
		var frame dense.Basis
		for frame.Len() < d {
			frame.Add(dense.Gaussian(a.Random, d), 0)
		}
		for _, q := range frame.Q {
			length := a.radius() * (shortestStep + (longestStep-shortestStep)*a.Random.Float64())
			a.directions = append(a.directions, dense.Scaled(length, q), dense.Scaled(-length, q))
		}
	}
	direction := a.directions[0]
	a.directions = a.directions[1:]
	return direction
}

// approach evaluates the minimiser of the models, and corrects it until it meets the constraints
// that are not random. It returns the step to it.
func (a *Average) approach(m *models, corrections int) (step, multipliers []float64) {
	for try := 0; ; try++ {
		solution := m.minimise(a.reach * a.radius())
		if a.scope.Remaining() == 0 {
			return solution.Step, solution.Multipliers
		}
		a.aim = a.scope.Evaluate(a.shape.Point(solution.Step))[0]
		if try == corrections || !a.aim.HasC() || !solution.Feasible || m.meetsExact(a.aim) {
			a.meetEqualities(m)
			return solution.Step, solution.Multipliers
		}
		m.correct(a.aim)
	}
}

// meetEqualities takes Newton steps from the minimiser onto the equalities that are not random, since
// the subproblem is solved to fewer digits than they may need.
func (a *Average) meetEqualities(m *models) {
	a.scope.Fill = nil // a batch for each step would leave few rounds
	defer func() { a.scope.Fill = a.framePoints }()
	isExact := func(i int) bool { return m.levels[i+1] == 0 && a.scope.Limits[i].Equality() }
	for try := 0; try < mostNewtonSteps && a.scope.Remaining() > 0 && a.aim.HasC() && !m.meetsExact(a.aim); try++ {
		var equalities space.Linearised
		for i, gradient := range m.Gradients(a.shape.Step(a.aim.X))[1:a.scope.Functions()] {
			if isExact(i) {
				equalities.Limits, equalities.Values = append(equalities.Limits, a.scope.Limits[i]), append(equalities.Values, a.aim.C[i])
				equalities.Gradients = append(equalities.Gradients, a.shape.PerUnit(gradient))
			}
		}
		x := a.shape.Restored(a.aim.X, equalities)
		if x == nil {
			return
		}
		p := a.scope.Evaluate(x)[0]
		if !(p.Violation < a.aim.Violation) {
			return
		}
		a.aim = p
	}
}

// resize moves the centre, and fits the ellipsoid to the curvature.
func (a *Average) resize(m *models, step, multipliers []float64) {
	// Moves that turn back are mostly chance, and moves that go on are not.
	if a.previous != nil && floats.Dot(step, a.shape.Step(a.previous)) > 0 {
		a.reach = max(a.reach/reachFactor, leastReach)
	} else if dense.Norm(step) > a.reach*a.radius()/2 {
		a.reach = min(a.reach*reachFactor, 1)
	}
	axes := a.sizer.axes(m, step, multipliers)
	if a.previous != nil && -floats.Dot(step, a.shape.Step(a.previous)) > steadyCosine*dense.Norm(step)*dense.Norm(a.shape.Step(a.previous)) {
		// In a bent valley the minimiser stays near the middle of the points, and only creeps.
		step = dense.Scaled(max(min(overRelaxation, longestRelaxed*a.radius()/dense.Norm(step)), 1), step)
	}
	a.previous = a.shape.Centre()
	a.shape.MoveTo(a.shape.Between(step))
	if axes != nil {
		a.shape.Transform(axes)
	}
	a.shape.Confine(leastGridSteps, greatestExtent, a.Spans)
}
