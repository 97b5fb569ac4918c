package trust

// Judging a step.
const (
	// A step whose gain is at least these shares of the prediction is good, or fair.
	Good, Fair = 0.7, 0.1
	// Significance is the number of standard deviations from which a gain is not put down to noise.
	Significance = 2
	// NoiseReach is the number of standard deviations that noise is never taken to exceed.
	NoiseReach = 5
	// Models average the noise away, so a step is worth trying for this share of it.
	leastNoisyGain = 0.03
	// Rounding matters once curvature changes a function by fewer quanta than this over a step.
	noticeableQuanta = 1000
	// A smaller share of a quantum cannot show as a gain.
	leastRoundedGain = 0.5
	// Under noise the search rests after 2 n and this many steps without a significant gain.
	basePatience = 10
	// A step below this share of the final radius is left to the frame.
	shortestStep = 0.1
	// So is one that the metric makes long, if it moves x by less than this share.
	shortestMove = 0.01
	// A violation of this share of a step's length is judged by the exact penalty alone.
	mendableShare = 0.7
	// A step is compared with this many earlier centres.
	trailLength = 30
	// A short step that leaves this share of h will not reach the constraints.
	stuckViolation = 0.9
)

// Distances, in final radii.
const (
	// SamePlace is that below which two points are one solution.
	SamePlace = 100
	// Nearby is that within which a gradient holds at the centre.
	Nearby = 2000
)

// The radius on models.
const (
	// With few variables it is this many times a good step. It grows readily, since points that lie
	// wide apart see through ripples.
	goodGrowth = 3
	// It is this share of a poor step.
	poorShare = 0.85
	// Above this many times a step it halves, since the subproblem cannot resolve so small a part of it.
	mostSlack = 30
	// One bad step on gradients, or n on models, divide it by at most this.
	steepestFall = 10
	// A step that meets a fence leaves this share of it, so that it does not collapse there.
	fencedDecay = 0.9
	// Nor does it overshoot: it is at most this many times a good step along the fence.
	fencedGrowth = 1.5
	// After a jump of the centre it is this share of the way.
	jumpShare = 0.25
	// After a frame it is at least this many frames.
	framesPerRadius = 30
	// Once noise is found it is at least this many floors.
	floorsPerRadius = 5
	// After differences it is at least this many of their lengths.
	differencesPerRadius = 30
	// The search for the least violation begins with this share of the first radius.
	violationShare = 0.1
)

// The radius on gradients.
const (
	// It begins as this many times the step that failed at the kink.
	kinkLengths = 3
	// In a large problem it begins by moving every variable this share of the first radius.
	gradientStartShare = 0.25
	// It is this many times a good step.
	gradientGoodGrowth = 2.5
	// It is this many times a fair one.
	gradientFairGrowth = 1.4
	// A step is exact if its ratio is within this of one.
	exactRatio = 0.05
	// It is this many times such a step.
	exactGrowth = 5
	// After a failure that has an explanation, it is this share of the step.
	explainedShare = 0.8
	// It then falls by at most this factor.
	explainedFall = 5
	// It is this share of the distance from which samples were dropped.
	droppedShare = 0.1
)

// The merit.
const (
	// The penalty is exact above the multipliers' norm, and needs a margin since they are estimates.
	penaltyMargin = 1.5
	// In slopes of f: violation is never free, and multipliers at a degenerate point are not believed.
	leastPenalty, greatestMultiplier = 0.3, 1e6
	// A smaller relative fall of h is rounding, and must not be divided by.
	significantDrop = 1e-9
	// Each time that the search strays the penalty grows by this factor, up to a ceiling.
	cautionGrowth, greatestCaution = 10, 1e12
	// A violation below this share of the final radius gains too little to move the limits for.
	toleratedShare = 0.01
	// A constraint that looks flat must not seem infinitely far from being met: its slope is at
	// least this share of its excess.
	flattestSlope = 1e-12
	// The square of a smaller slope underflows.
	vanishingSlope = 1e-150
)

// The pool.
const (
	// It keeps this many models' worth of points, since the centre moves.
	poolReserve = 2
	// Beyond these distances a model's covariances would leave the range of a float.
	nearestNeighbour, farthestNeighbour = 1e-60, 1e20
)
