package gradient

// A leg.
const (
	// leastGain is the share of what the slope gives over a final radius that a step must gain.
	leastGain = 1e-3
	// stalenessWeight is the most that a new gradient is expected to gain, as a multiple of the old one's error.
	stalenessWeight = 10
	// mostSteps bounds the steps on one Hessian, while the gradient's error matters or the limits are out of reach.
	mostSteps = 12
	// mostFailures is the number of poor steps in a row that a Hessian is allowed.
	mostFailures = 2
	// blameShare is the share of a step's promise that the gradient's error must reach, for a poor step to count as such.
	blameShare = 0.2
	// wildRatio is the ratio below which a point would only distort the models.
	wildRatio = -10
	// negligibleShare is the share of a gain that counts for nothing beside it.
	negligibleShare = 0.01
	// mostBroken is the number of legs in a row that gain no more of their promise, after which the search fails.
	mostBroken = 3
	// mostSteepening bounds a constraint's slope in the merit, as a multiple of the one that was measured.
	mostSteepening = 10
	// mostUnmetPull bounds the multipliers of limits that a step cannot meet, in slopes of f.
	mostUnmetPull = 1
	// gridPenaltyFactor multiplies the penalty when a step is rounded, since none is exact on a grid.
	gridPenaltyFactor = 30
	// endgame is the number of evaluations that the last gradient of a budget leaves for the steps.
	endgame = 12
)

// Gradients.
const (
	// samePlace is the distance, in final radii, within which a gradient is as good as one at the centre.
	samePlace = 300
	// linearShare is the share of what the slope gives over a move below which an error is that of the differences.
	linearShare = 1e-6
	// firstOffset is the move of each variable between the start and the first gradient.
	firstOffset = 1e-4
	// lateStart is the number of points for each variable beyond which another search has gone before.
	lateStart = 3
	// tiedRounding is the share of a gradient that differences along linear constraints leak into other variables.
	tiedRounding = 1e-6
	// mostResidualWork bounds the residuals times n squared, which each of their Hessians costs.
	mostResidualWork = 500_000_000
	// unlikeUnits is the ratio of two variables' units from which those of the user are worth a Hessian of their own.
	unlikeUnits = 2
)

// Noise and rounding.
const (
	// roundingPoints is the number of values that show a print-out's digits.
	roundingPoints = 4
	// roundingLength is their distance from the start.
	roundingLength = 0.05
	// noiseMargin is the 4 of the best forward difference, sqrt(4 noise / curvature).
	noiseMargin = 4
	// greatestNoiseDistance bounds the square of a difference's length.
	greatestNoiseDistance = 1e-2
)

// Groups.
const (
	// groupPart is the number of times that the groups must fit into the variables, for their differences to pay.
	groupPart = 3
	// narrowTolerance is the relative error of the narrow outputs from which their gradients are taken anew.
	narrowTolerance = 3e-3
	// settledShare is the share of the way from those gradients below which a step is too short for any error in them.
	settledShare = 0.02
	// curvatureLength is that of second differences, about the fourth root of the machine's precision.
	curvatureLength = 2e-4
	// insideMargin is the room that linear inequalities leave for differences, in the moves that those may make.
	insideMargin = 1.5
)

// Interactions.
const (
	// mostProbingBatch is the number of workers beyond which bisection would keep too many waiting.
	mostProbingBatch = 4
	// probingRoom is the number of gradients that the budget must have left, for a pattern to be of use.
	probingRoom = 4
	// probeLength is the move of each variable in a mixed difference.
	probeLength = 1e-2
	// weakCoupling is the share of the usual curvature below which an entry does not matter.
	weakCoupling = 1e-5
	// probeRounding is the share of the values up to which a mixed difference is rounding.
	probeRounding = 1e-12
	// outstanding is the factor by which an entry of a dense Hessian must exceed those drawn at random.
	outstanding = 30
	// probedAtOnce is the number of variables whose rows one test covers.
	probedAtOnce = 6
	// cleanTests is the number of tests in a row that must find nothing new.
	cleanTests = 2
)

// sparsityPairs is the number of pairs of variables that the test of sparsity moves. One may meet in an output by chance.
const sparsityPairs = 4
