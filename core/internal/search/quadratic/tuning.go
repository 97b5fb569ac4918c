package quadratic

import "fdfs/core/internal/model/taylor"

// half is the least factor by which a step scales a unit, and the part of a direction that must be new for it to count
// as independent.
const half = 0.5

// The models.
const (
	// smallCapacity bounds a model's points for small n, where a full quadratic is affordable.
	smallCapacity = 100
	// pointsPerVariable is the number of a model's points for each variable at larger n.
	pointsPerVariable = 7
	// largeCapacity bounds the points that pointsPerVariable gives.
	largeCapacity = 250
	// capacitySurplus is the number of points beyond 2 n for which a model always has room.
	capacitySurplus = 20
	// fewestUpdated is the number of points below which a new fit costs little more than an update.
	fewestUpdated = 40
	// curvatureReach is the share of the radius over which a slope counts curvature, since a function is not flat where
	// its gradient vanishes.
	curvatureReach = 0.1
	// linearCurvature is the ratio of curvature to slope below which a function is linear.
	linearCurvature = 1e-7
	// linearSurplus is the number of points beyond n that must agree before a function is taken for linear.
	linearSurplus = 3
	// overfitRatio is the ratio of curvature to slope above which a model has more likely fitted a kink or noise.
	overfitRatio = 1e3
	// powerIterations is the number of iterations for the stiffest direction, which need only be rough.
	powerIterations = 8
	// leastChange is the relative change below which it is rounding.
	leastChange = 1e-12
	// outlierRatio is the factor by which an outlier is steeper than usual.
	outlierRatio = 1e3
	// firstOutlierRatio multiplies outlierRatio while no model has said what is usual.
	firstOutlierRatio = 1e4
	// jumpPoints is the number of points, for each of n + 1, among which a jump is sought, since farther ones blur it.
	jumpPoints = 3
	// nearRadii is the distance, in radii, within which a constraint may soon be active.
	nearRadii = 3
)

// The priors.
const (
	// quadraticLength is the length at which a prior is as good as quadratic.
	quadraticLength = 1e5
	// lengthStride is the factor by which a challenger's length differs from that of the prior it challenges.
	lengthStride = 4
	// leastLength is the floor of a challenger's length.
	leastLength = 0.1
	// greatestLength is the length above which a challenger becomes as good as quadratic.
	greatestLength = 40
	// diagonalVariance is the extra variance on the diagonal of a mostly diagonal Hessian.
	diagonalVariance = 100
	// isotropicVariance is the variance of any Hessian's isotropic part.
	isotropicVariance = 10
	// factorisationWork is what a fit may spend on trying priors, each at the cube of its points.
	factorisationWork = 50_000
	// selectionWork is what a fit may spend on the square of its points times the functions, before those take turns to
	// choose a prior.
	selectionWork = 500_000
	// mostSelectionDelays bounds the delays that such turns add.
	mostSelectionDelays = 3
	// bendPoints is the number of points for each variable above which bends are tried.
	bendPoints = 2
	// cheapBends is the number of bends that a cheap fit tries.
	cheapBends = 2
	// mostBentVariables is the number of variables beyond which the points do not determine a Hessian, and a bend would
	// only fit chance.
	mostBentVariables = 20
	// mostInBothScales is the number of popular shapes that are tried both as they are and in the logarithms of the variables.
	mostInBothScales = 2
	// nearZero is the distance from zero, as a share of a step, within which a variable gets no logarithm.
	nearZero = 0.01
	// noiseStride is the factor by which the ratio of noise to curvature moves in a fit.
	noiseStride = 3
	// firstNoiseStride replaces noiseStride in the first fit, which has only a guess.
	firstNoiseStride = 30
	// leastNoiseRatio is the ratio of noise to curvature below which a function is exact.
	leastNoiseRatio = 1e-14
	// greatestNoiseRatio is the ratio of noise to curvature above which a function is all noise.
	greatestNoiseRatio = 1e3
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
	// learningRate is the power of a variable's imbalance that a step corrects, by at most a factor of two.
	learningRate = 0.12
	// shapeLearningRate, over the root of n, is the power of a direction's imbalance that a step corrects.
	shapeLearningRate = 0.2
	// greatestStretch bounds the factor by which a step stretches or narrows a direction.
	greatestStretch = 1.4
	// diagonalRateShare multiplies shapeLearningRate where the Hessian is mostly diagonal.
	diagonalRateShare = 0.3
	// leastValleyRadius is the least radius, in final ones, by which a valley's weights are divided: a step of next to no length leaves none.
	leastValleyRadius = 1e-3
	// mostShaped is the number of variables beyond which the points determine too little of a Hessian to pay for its
	// eigenvectors.
	mostShaped = 60
	// nearWeight stands in for the multiplier of a constraint that may soon be active.
	nearWeight = 0.3
	// leastSlopeQuanta is the slope of a rounded constraint, in quanta, below which that weight fades.
	leastSlopeQuanta = 1e5
	// trialsPerChange is the number of trials that one change of the metric serves when there are many points.
	trialsPerChange = 3
	// mostTrials bounds the trials for which one change of the metric counts.
	mostTrials = 4
	// leastSensitivity is the floor of a sensitivity as a share of the largest, so that a variable without any effect does
	// not drag the median to zero.
	leastSensitivity = 1e-6
)

// Steps and their failures.
const (
	// unsolvedLength is the length of a step, in floors, from which only a subproblem that was not solved predicts a loss.
	unsolvedLength = 10
	// retries is the number of further tries of a step before the radius halves, since a failure may be chance.
	retries = 2
	// retryShortening is the share by a multiple of which each retry is shorter, so as to be a new point.
	retryShortening = 0.01
	// mostShortenings bounds that multiple, so that a retry keeps half of its length.
	mostShortenings = 50
	// runawayGrowth is the factor by which a violation must exceed the worst so far to count as a record.
	runawayGrowth = 3
	// runawayRecords is the number of such records after which the search has run away.
	runawayRecords = 4
)

// Geometry steps.
const (
	// slopeToleranceFactor times the root of the frame size is the error allowed in a slope.
	slopeToleranceFactor = 0.1
	// pinnedTolerance is the error allowed in a slope, in radii, after a failed step that constraints pin.
	pinnedTolerance = 2
	// freeTolerance replaces pinnedTolerance where no constraint pins the step, which then rests on the slopes alone.
	freeTolerance = 0.7
	// spanningTolerance is the error of a slope, in radii, that means that no point lies in that direction.
	spanningTolerance = 10
	// negligibleRoom is the share of a step that the region must leave for a direction to have room.
	negligibleRoom = 0.01
	// thinDirections bounds the directions without room that are passed over.
	thinDirections = 6
	// wallClearance is the share of its length that a geometry step stays inside a wall, since it must not fail.
	wallClearance = 0.1
)

// stencilFactors are the multiples of a first step that are tried until one has values.
var stencilFactors = []float64{1, -1, 0.3, -0.3, 0.05, -0.05}

// Several workers.
const (
	// selfSufficientBatch is the size from which a batch brings its own geometry points.
	selfSufficientBatch = 3
	// WorkersPerVariable is the number of workers, for each of n + 1, beyond which more points around a step teach little.
	WorkersPerVariable = 4
	// fenceTilt is the tangent of the angle by which a point on a fence is aimed off the steepest descent.
	fenceTilt = 0.5
	// fenceSpread is the standard deviation of the logarithm of its distance.
	fenceSpread = 0.7
	// fillerReach is the multiple of a filler's distance within which a point in flight does its job.
	fillerReach = 4
	// pointsPerRadius is the number of a batch's points for each one that goes to another radius.
	pointsPerRadius = 3
	// fullStep is the share of the radius from which a step was held back by it.
	fullStep = 0.9
	// distinctTrials is the share of their length within which two trials teach the same.
	distinctTrials = 0.1
	// distinctFillers is the share of their length within which two fillers teach the same.
	distinctFillers = 0.3
	// fillerDistance is the share of a trial's length at which fillers surround it.
	fillerDistance = 0.3
	// batchFillerDistance replaces it in batches, which have no other trials in flight to spread their points.
	batchFillerDistance = 0.45
	// fillersPerTrial is the number of a batch's further points that teach the metric as much as a trial. With fewer, steep
	// constraints distort it faster than it recovers.
	fillersPerTrial = 4
	// fillerTurns bounds the turns in which fillers surround a trial.
	fillerTurns = 4
	// shortestFiller is the share of the radius that the region must leave of a filler in the first batch.
	shortestFiller = 0.1
)

// radiusFactors give the other radii of a batch, the most useful first.
var radiusFactors = []float64{3, 0.35, 9}

// The far step.
const (
	// farReach is the radius of the far step, in first radii.
	farReach = 8
	// farStarts is the number of random starts from which the far step is sought.
	farStarts = 6
	// farStartShare is the distance of those starts, as a share of that radius.
	farStartShare = 0.7
	// mostFarSteps bounds the far steps.
	mostFarSteps = 3
	// farSignificance is the multiple of the noise that a far step must promise, since far predictions are poor.
	farSignificance = 3
	// leastFarGain is the share of the slope that a far step must promise besides.
	leastFarGain = 1e-6
)

// The visits of cheap constraints.
const (
	// mostVisits bounds the visits whose Jacobians are kept.
	mostVisits = 20
	// distinctVisits is the least distance between one kept visit and the next.
	distinctVisits = 1e-5
)

// The search on a grid.
const (
	// finestGridRadius is the share of the first radius below which the continuous variables are left to a solve of their
	// own.
	finestGridRadius = 1e-4
	// leastGridGain is the share of what the slope gives over the radius below which a gain is left to that solve.
	leastGridGain = 1e-6
	// gridPenaltyFactor multiplies the penalty on a grid.
	gridPenaltyFactor = 30
	// infeasibleGridPenaltyFactor replaces gridPenaltyFactor until a point is feasible.
	infeasibleGridPenaltyFactor = 1e4
	// mispredictionRate is the weight of each jump in the recent error.
	mispredictionRate = 0.3
	// crowdedShare is the share of the grid's spacing within which points say nothing of the other choices.
	crowdedShare = 0.01
)

// The residuals.
const (
	// basisReserve is the number of models' worth of points that the residuals' basis serves before it is made anew.
	basisReserve = 2
	// residualRounding is the share of a vector below which a part of it is rounding.
	residualRounding = 1e-14
)
