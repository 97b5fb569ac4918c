package joint

import "fdfs/core/internal/model/taylor"

// Lengths are in units, which are the variables' typical sizes.

// The models.
const (
	// levelDistance is the coordinate of an indicator. Another level changes the slopes about as much as a move this long.
	levelDistance = 0.3
	// nearness is the distance at which another level counts when the nearest points are chosen.
	nearness = 0.3
	// farthest is the distance beyond which a point's powers would lose all digits of the others.
	farthest = 1e4
	// mostLevels bounds the indicators, and with them the work.
	mostLevels = 60
	// crowdedShare is the share of the radius within which a second point adds mostly noise.
	crowdedShare = 0.05
	// basePoints is the fixed part of a model's capacity.
	basePoints = 10
	// pointsPerVariable is the part of it for each ordered variable.
	pointsPerVariable = 5
	// pointsPerLevel is the part of it for each indicator.
	pointsPerLevel = 3
	// mostPoints bounds that capacity, and the points among which a combination looks for its centre.
	mostPoints = 150
	// poolSize is the number of points that are kept for later models.
	poolSize = 1000
	// dependence is the distance from a span within which a unit vector lies in it.
	dependence = 1e-10
	// nearZero is the distance from zero, as a share of a step, within which a variable gets no logarithm.
	nearZero = 0.01
	// relativeShapes is the number of shapes, from the first, that are also tried in the logarithms of the variables.
	relativeShapes = 3
)

// shapes are the priors among which each function's data choose: from quadratic to strongly curved, with a
// mostly diagonal or a full Hessian, and one for rough functions.
var shapes = []taylor.Prior{
	{Length: 1e5, Diagonal: 100, Isotropic: 10},
	{Length: 4, Isotropic: 10},
	{Length: 4, Diagonal: 100, Isotropic: 10},
	{Length: 1e5, Isotropic: 10},
	{Length: 1, Isotropic: 10},
	{Length: 1, Diagonal: 100, Isotropic: 10},
	{Length: 1, Isotropic: 10, Noise: 0.03},
}

// The merit.
const (
	// leastSlopeShare is the share of a function's usual change that counts as a slope, where it has less.
	leastSlopeShare = 0.3
	// firstPenalty puts feasibility first until there are models.
	firstPenalty = 1e6
	// penaltyMargin is the factor by which the penalty exceeds the multipliers.
	penaltyMargin = 2.0
	// greatestMultiplier, in slopes of f, bounds the multipliers of a degenerate subproblem.
	greatestMultiplier = 1e3
	// significantDrop is the share of the violation that a step must remove before it sets the penalty.
	significantDrop = 0.01
	// strictnessGrowth multiplies the penalty whenever choices without a feasible point have led.
	strictnessGrowth = 10.0
	// greatestStrictness ends that growth.
	greatestStrictness = 1e4
)

// Staying feasible.
const (
	// marginErrors is the multiple of a model's error by which a step aims inside its constraint.
	marginErrors = 1.0
	// greatestMargin bounds that margin, as a share of the step.
	greatestMargin = 0.3
	// leastMargin is the margin that absorbs the subproblem's own tolerance.
	leastMargin = 1e-7
	// marginCost is the share of a step's gain that its margins may cost.
	marginCost = 0.3
	// lagSteps is the multiple of the next step's gain by which the best feasible point may lag.
	lagSteps = 4.0
	// restoringReach is the radius of a restoration, as a multiple of the violation.
	restoringReach = 4.0
	// restoringMargin is the share of its length by which a restoration aims inside.
	restoringMargin = 0.1
	// mostRestorations is the number of those in a row, after which the models need other points.
	mostRestorations = 2
)

// The trust regions. Their radii are shares of the first one.
const (
	// goodRatio is that of the actual gain to the predicted one above which the radius grows.
	goodRatio = 0.6
	// fairRatio is that below which a step has missed.
	fairRatio = 0.1
	// radiusGrowth multiplies the length of a good step.
	radiusGrowth = 2.0
	// radiusFall multiplies the length of a step that missed.
	radiusFall = 0.6
	// steepestFall is the least share of the radius that is kept.
	steepestFall = 0.25
	// finestRadius is that below which a combination is left to a full solve.
	finestRadius = 3e-3
	// mostMisses is the number of missed steps after which it is left to that too.
	mostMisses = 8
	// leastGainShare is the share of what the slope gives over the first radius below which a gain is left to it.
	leastGainShare = 3e-4
	// restingShare is the radius for which the models are fitted once the leader has come to rest.
	restingShare = 0.3
)

// Jumps to other combinations.
const (
	// jumpShare is the least radius of a first jump, as a share of the first radius.
	jumpShare = 0.5
	// mostJumps is the number of jumps to one combination while the leader stays where it is.
	mostJumps = 3
	// elsewhere is the distance, in first radii, after which the leader counts as having moved.
	elsewhere = 1.0
	// shortlisted is the number of a combination's neighbours for which the subproblem is solved.
	shortlisted = 4
	// shortlistPenalty is the share of the penalty that is added to the Lagrangian there, for the constraints that were not active.
	shortlistPenalty = 0.1
	// idleExpansions is the number of combinations whose neighbours are searched without finding a better one.
	idleExpansions = 2
	// ventureExpansions replaces idleExpansions for a venture.
	ventureExpansions = 6
	// leastVentures is the number of ventures that measure the models' error.
	leastVentures = 2
	// venturesPerLevel bounds the ventures from one place.
	venturesPerLevel = 2
	// optimism is the multiple of that error which counts as a gain.
	optimism = 2.0
	// mispredictionRate is the weight of the last venture in that error.
	mispredictionRate = 0.3
)

// The extended poll.
const (
	// ventureReach is the reach from which ventures are made.
	ventureReach = 5.0
	// leaderReach is the reach over which the leader's own slopes are tested.
	leaderReach = 0.1
	// distantRivals is the number of combinations, beyond the leader's neighbours, that are pursued.
	distantRivals = 3
	// worthwhileShare is the share of a rival's gap that a new jump to it must promise to close.
	worthwhileShare = 0.3
	// interiorHope multiplies the gain of a step that ends within its trust region.
	interiorHope = 2.0
	// hopePerReach raises that factor with the reach, since the curvature is mostly that of the other combinations.
	hopePerReach = 0.5
	// rivalDistance replaces levelDistance in a rival's own models, which must follow its own points.
	rivalDistance = 3.0
	// surpriseMemory is the share of a surprise that outlasts the next point.
	surpriseMemory = 0.7
	// fullStep is the share of the radius from which that holds a step back.
	fullStep = 0.9
	// stepSpacings is the radius, in steps of the coarsest grid, at which a step is tried before a rival is dismissed.
	stepSpacings = 1.1
	// gainsToClose is the multiple of its last gain within which a rival is too near for poor models to dismiss it.
	gainsToClose = 3.0
	// probeShare is the length of a probe, as a share of the first radius.
	probeShare = 0.3
	// probeSpacings is the least length of a probe along a grid variable, in its steps.
	probeSpacings = 1.5
	// unluckyProbe is the factor by which one probe may understate the error of the slopes, if it runs across it.
	unluckyProbe = 100.0
	// mostProbes bounds the probes of a combination, for each ordered variable.
	mostProbes = 2
	// exploredReach is the distance, in first radii, within which a point shows a slope at the centre.
	exploredReach = 1.1
	// independentShare is the share of its length by which a move must leave the span of the others.
	independentShare = 0.2
)
