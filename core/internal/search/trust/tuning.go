package trust

// Judging a step.
const (
	// Good is the share of the predicted gain from which a step is good.
	Good = 0.7
	// Fair is the share of the predicted gain from which a step is fair.
	Fair = 0.1
	// Significance is the number of standard deviations from which a gain is not put down to noise.
	Significance = 2
	// NoiseReach is the number of standard deviations that noise is never taken to exceed.
	NoiseReach = 5
	// leastNoisyGain is the share of the noise for which a step is worth trying, since models average the noise away.
	leastNoisyGain = 0.03
	// noticeableQuanta is the change that curvature makes over a step, in quanta, below which rounding matters.
	noticeableQuanta = 1000
	// coarsestRounding is the share of f above which its last place is a step of a count or a time grid, and no print-out's.
	coarsestRounding = 1e-4
	// leastRoundedGain is the share of a quantum below which a gain cannot show.
	leastRoundedGain = 0.5
	// basePatience is the number of steps beyond 2 n without a significant gain after which the search rests under noise.
	basePatience = 10
	// shortestStep is the share of the final radius below which a step is left to the frame.
	shortestStep = 0.1
	// shortestMove is the share of the final radius by which a step must move x, however long the metric makes it.
	shortestMove = 0.01
	// mendableShare is the share of a step's length from which its violation is judged by the exact penalty alone.
	mendableShare = 0.7
	// trailLength is the number of earlier centres with which a step is compared.
	trailLength = 30
	// stuckViolation is the share of h that a short step leaves if it will not reach the constraints.
	stuckViolation = 0.9
)

// Distances, in final radii.
const (
	// SamePlace is the distance below which two points are one solution.
	SamePlace = 100
	// Nearby is the distance within which a gradient holds at the centre.
	Nearby = 2000
)

// The radius on models.
const (
	// goodGrowth is the radius as a multiple of a good step with few variables, large since points that lie wide apart see
	// through ripples.
	goodGrowth = 3
	// poorShare is the radius as a share of a poor step.
	poorShare = 0.85
	// mostSlack is the multiple of a step above which the radius halves, since the subproblem cannot resolve so small a
	// part of it.
	mostSlack = 30
	// steepestFall bounds the factor by which one bad step on gradients, or n on models, divide the radius.
	steepestFall = 10
	// fencedDecay is the share of the radius that a step that meets a fence leaves, so that it does not collapse there.
	fencedDecay = 0.9
	// fencedGrowth is the radius as a multiple of a good step along a fence, small so that it does not overshoot.
	fencedGrowth = 1.5
	// jumpShare is the radius after a jump of the centre, as a share of the way.
	jumpShare = 0.25
	// framesPerRadius is the least radius after a frame, in frames.
	framesPerRadius = 30
	// floorsPerRadius is the least radius once noise is found, in floors.
	floorsPerRadius = 5
	// differencesPerRadius is the least radius after differences, in their lengths.
	differencesPerRadius = 30
	// violationShare is the share of the first radius with which the search for the least violation begins.
	violationShare = 0.1
)

// The radius on gradients.
const (
	// kinkLengths is the radius at the start, as a multiple of the step that failed at the kink.
	kinkLengths = 3
	// gradientStartShare is the share of the first radius by which a large problem's first step may move every variable.
	gradientStartShare = 0.25
	// gradientGoodGrowth is the radius as a multiple of a good step.
	gradientGoodGrowth = 2.5
	// gradientFairGrowth is the radius as a multiple of a fair step.
	gradientFairGrowth = 1.4
	// exactRatio is the distance of its ratio from one within which a step is exact.
	exactRatio = 0.05
	// exactGrowth is the radius as a multiple of an exact step.
	exactGrowth = 5
	// explainedShare is the radius as a share of a step whose failure has an explanation.
	explainedShare = 0.8
	// explainedFall bounds the factor by which the radius falls after such a failure.
	explainedFall = 5
	// droppedShare is the radius as a share of the distance from which samples were dropped.
	droppedShare = 0.1
)

// The merit.
const (
	// penaltyMargin is the factor by which the penalty exceeds the multipliers' norm, above which it is exact, since they
	// are estimates.
	penaltyMargin = 1.5
	// leastPenalty is the floor of the penalty in slopes of f, so that violation is never free.
	leastPenalty = 0.3
	// greatestMultiplier bounds the multipliers in slopes of f, since those at a degenerate point are not believed.
	greatestMultiplier = 1e6
	// significantDrop is the relative fall of h below which it is rounding, and must not be divided by.
	significantDrop = 1e-9
	// penaltyFactorGrowth is the factor by which the penalty grows each time that the search strays.
	penaltyFactorGrowth = 10
	// greatestPenaltyFactor bounds the product of those factors.
	greatestPenaltyFactor = 1e12
	// toleratedShare is the share of the final radius below which a violation gains too little to move the limits for.
	toleratedShare = 0.01
	// flattestSlope is a constraint's least slope as a share of its excess, so that one that looks flat does not seem
	// infinitely far from being met.
	flattestSlope = 1e-12
	// vanishingSlope is the slope below which its square underflows.
	vanishingSlope = 1e-150
)

// The pool.
const (
	// poolReserve is the number of models' worth of points that the pool keeps, since the centre moves.
	poolReserve = 2
	// nearestNeighbour is the distance below which a model's covariances would underflow.
	nearestNeighbour = 1e-60
	// farthestNeighbour is the distance beyond which a model's covariances would overflow.
	farthestNeighbour = 1e20
)

// Restoration.
const (
	// leastWait is the number of batches, beyond n / 2, for which the centre must have been infeasible before an
	// attempt. A search that converges quickly needs none.
	leastWait = 14
	// waitPerStep is the number of batches that pass for each step of the last attempt.
	waitPerStep = 8
	// reserveMargin multiplies the steps of the last attempt, to give the evaluations that the end of a budget keeps.
	reserveMargin = 1.3
	// digitsPerRound is the number of an equality's digits that are gained in the steps that meet an inequality.
	digitsPerRound = 4
	// restorationRoom is a step's radius as a multiple of the way to the constraints. The rest serves the margins and f.
	restorationRoom = 1.6
	// mostRestorationSteps bounds an attempt.
	mostRestorationSteps = 25
	// slowRestoration is the share of the violation that a step leaves if it is a setback.
	slowRestoration = 0.8
	// setbackFall divides the reach of an attempt after a step that came no nearer.
	setbackFall = 3
	// mostSetbacks is the number of those that an attempt survives, since each teaches the models.
	mostSetbacks = 2
	// restorationReach is the distance, in radii, from which the search's own steps are the better way to the constraints.
	restorationReach = 3
	// unmetShare is the share of the violation that a step may leave by the models.
	unmetShare = 0.4
	// firstError is the relative error of a gradient until a step has shown it.
	firstError = 0.2
	// errorMemory is the share of a constraint's error that outlasts a step with a smaller one.
	errorMemory = 0.6
	// errorMargin is a margin as a multiple of the error.
	errorMargin = 2
	// gridRestorations bounds the roundings that are tried for a step on a grid.
	gridRestorations = 6
)

// Backing off.
const (
	// valueRounding is the share of a constraint's value that its margin allows for rounding.
	valueRounding = 1e-14
	// stepRounding is the distance that a margin allows for the rounding of a step.
	stepRounding = 1e-13
	// stepTolerance is the share of a step that a margin allows for the subproblem's tolerance.
	stepTolerance = 1e-8
	// greatestBackOff bounds a margin as a share of the radius, which leaves most of that for the step.
	greatestBackOff = 0.3
)
