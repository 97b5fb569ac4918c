package quadratic

import "fdfs/core/internal/model/taylor"

const half = 0.5

// The models.
const (
	// A model has at most this many points for small n, where a full quadratic is affordable; then so
	// many for each variable, up to the large capacity; and always 2 n and the surplus.
	smallCapacity, pointsPerVariable, largeCapacity, capacitySurplus = 100, 7, 250, 20
	// With fewer points a new fit costs little more than an update.
	fewestUpdated = 40
	// A function is not flat where its gradient vanishes: its slope counts curvature over this share
	// of the radius.
	curvatureReach = 0.1
	// A function is linear below this ratio of curvature to slope, once n and the surplus of points agree.
	linearCurvature, linearSurplus = 1e-7, 3
	// Above this ratio, a model has more likely fitted a kink or noise than curvature.
	contortion = 1e3
	// The stiffest direction need only be rough.
	powerIterations = 8
	// A smaller relative change is rounding.
	leastChange = 1e-12
	// An outlier is this many times steeper than usual, and the second factor more while no model
	// has said what is usual.
	outlierRatio, firstOutlierRatio = 1e3, 1e4
	// A jump is sought among this many points for each of n + 1, since farther ones blur it.
	jumpPoints = 3
	// A constraint within this many radii may soon be active.
	nearRadii = 3
)

// The priors.
const (
	// With this length a prior is as good as quadratic.
	quadraticLength = 1e5
	// A challenger's length differs by this factor, and lies between these or is as good as quadratic.
	lengthStride, leastLength, greatestLength = 4, 0.1, 40
	// A mostly diagonal Hessian has this much more variance there, and any has this much in its isotropic part.
	diagonalVariance, isotropicVariance = 100, 10
	// A fit may spend this much on the cubes of its points, and this much on their squares times
	// the functions before those take turns, in at most so many delays.
	factorisationWork, selectionWork, mostSelectionDelays = 50_000, 500_000, 3
	// Bends are tried above this many points for each variable, and so many in a fit that is cheap.
	bendPoints, cheapBends = 2, 2
	// With more variables the points do not determine a Hessian, and a bend would only fit chance.
	mostBentVariables = 20
	// So many popular shapes are tried both as they are and in the logarithms of the variables.
	mostTwins = 2
	// A variable within this share of a step from zero is left as it is, and a logarithm holds down to this share of a value.
	nearZero, leastRatio = 0.01, 0.01
	// The ratio of noise to curvature moves by this factor in a fit, and by the larger in the first.
	noiseStride, firstNoiseStride = 3, 30
	// Beyond these ratios a function is exact, or all noise.
	leastNoiseRatio, greatestNoiseRatio = 1e-14, 1e3
)

// shapes are the priors among which each function's data choose at first: from nearly quadratic to
// strongly curved, each with a mostly diagonal or a full Hessian.
var shapes = []taylor.Prior{
	shape(quadraticLength, diagonalVariance), shape(quadraticLength, 0),
	shape(10, diagonalVariance), shape(10, 0),
	shape(0.5, diagonalVariance), shape(0.5, 0),
}

// bends are the sizes that a shape's bend may have.
var bends = []float64{0, 0.1, 1, 10}

// The metric.
const (
	// A step corrects this power of a variable's imbalance, by at most a factor of two.
	learningRate = 0.12
	// It corrects this power of a direction's, over the root of n, by at most the factor greatestStretch;
	// and the given share of that where the Hessian is mostly diagonal.
	shapeLearningRate, greatestStretch, diagonalRateShare = 0.2, 1.4, 0.3
	// With more variables the points determine too little of a Hessian to pay for its eigenvectors.
	mostShaped = 60
	// A constraint that may soon be active counts as if its multiplier were this.
	nearWeight = 0.3
	// With many points, one change of the metric serves this many trials, and counts for at most so many.
	trialsPerChange, mostTrials = 3, 4
	// A variable without any effect must not drag the median to zero.
	leastSensitivity = 1e-6
)

// Steps and their failures.
const (
	// A loss is predicted only by a subproblem that was not solved, if the step is this many floors long.
	unsolvedLength = 10
	// A failure may be chance, so a step is tried this many more times before the radius halves.
	retries = 2
	// Each retry is shorter by a multiple of this share, so as to be a new point.
	retryShortening, mostShortenings = 0.01, 50
	// A margin covers the rounding of a value and of a step, and the subproblem's tolerance.
	valueRounding, stepRounding, stepTolerance = 1e-14, 1e-13, 1e-8
	// Backing off leaves most of the radius for the step.
	greatestBackOff = 0.3
	// The search has run away when its violation has grown by this factor this many times.
	runawayGrowth, runawayRecords = 3, 4
)

// Geometry steps.
const (
	// Times the root of the frame size, this is the error allowed in a slope.
	slopeToleranceFactor = 0.1
	// After a failed step it may be this many radii, or fewer where no constraint pins the step, which
	// then rests on the slopes alone.
	pinnedTolerance, freeTolerance = 2, 0.7
	// An error of this many radii means that no point lies in that direction.
	spanningTolerance = 10
	// A direction has no room if the region leaves it this share of a step; so many are passed over.
	negligibleRoom, thinDirections = 0.01, 6
	// A geometry step stays this share of its length inside a wall, since it must not fail.
	wallClearance = 0.1
)

// stencilFactors are the multiples of a first step that are tried until one has values.
var stencilFactors = []float64{1, -1, 0.3, -0.3, 0.05, -0.05}

// Batches.
const (
	// A batch of this size brings its own geometry points.
	selfSufficientBatch = 3
	// One point in this many goes to another radius.
	pointsPerRadius = 3
	// A step of this share of the radius was held back by it.
	fullStep = 0.9
	// Trials, and fillers, closer than these shares of their length teach the same.
	distinctTrials, distinctFillers = 0.1, 0.3
	// Fillers surround a trial at this share of its length, in at most this many turns.
	fillerDistance, fillerTurns = 0.3, 4
	// The first batch takes no filler that the region cuts below this share of the radius.
	shortestFiller = 0.1
)

// radiusFactors give the other radii of a batch, the most useful first.
var radiusFactors = []float64{3, 0.35, 9}

// The far look.
const (
	// It reaches this many first radii, from this many starts at a share of that, in at most this many steps.
	farReach, farStarts, farStartShare, mostFarSteps = 8, 6, 0.7, 3
	// Far predictions are poor, so a step must promise this many times the noise, and this share of the slope.
	farSignificance, leastFarGain = 3, 1e-6
)

// Cheap constraints keep the Jacobians of this many visits, at least this far apart.
const mostVisits, distinctVisits = 20, 1e-5

// The search on a grid.
const (
	// Below this share of the first radius, the continuous variables are left to a solve of their own.
	finestGridRadius = 1e-4
	// So is a gain below this share of what the slope gives over the radius.
	leastGridGain = 1e-6
	// The penalty is this many times as large on a grid, and the second until a point is feasible.
	gridCaution, infeasibleGridCaution = 30, 1e4
	// Branching solves so many subproblems, and seeks no gain below the share gridSlack of the best.
	baseNodes, nodesPerVariable, gridSlack = 40, 20, 0.02
	// Each jump has this weight in the recent error.
	mispredictionRate = 0.3
	// Points within this share of the grid's spacing say nothing of the other choices.
	crowdedShare = 0.01
)

// The residuals.
const (
	// Their basis is made anew when it has served this many models' worth of points.
	basisReserve = 2
	// A smaller share of a vector is its rounding.
	residualRounding = 1e-14
)
