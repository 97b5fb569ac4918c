package cloud

// Steps are in standard deviations, and spreads of functions are interquartile ranges.

// The distribution.
const (
	// A variable's standard deviation stays above this share of its grid's step, so that it still
	// changes now and then, and below this share of its span.
	leastGridSteps, greatestExtent = 0.25, 0.5
	// A generation without a value is followed by one of this size.
	retreat = 0.7
	// The worse half pushes with this share of the pull of the better. Failing regions are learnt so.
	negativeShare = 0.5
	// Budgets are small, so the shape is learnt this much faster than is customary, up to a limit
	// that keeps it definite.
	learning, greatestRate = 1.2, 0.4
	// The size follows the path with this damping, and its logarithm grows by at most this much.
	damping, greatestGrowth = 1.3, 0.5
)

// Ending.
const (
	// Below this share of the spans, a local solve does better.
	leastSpread = 1e-3
	// The cloud has stopped gaining if so many generations, and this many points per variable, are no
	// better than those before them.
	basePatience, patiencePerVariable = 5, 10
	// f is smooth if the model's errors span less than this share of the values, this many times running.
	smoothShare, smoothGenerations = 0.03, 3
)

// The ranking.
const (
	// Spreads are those of this many generations.
	rankedGenerations = 3
	// A value this many spreads outside the quartiles is taken for a failure.
	outlierSpreads = 10.0
	// A violation of one spread costs at least this many spreads of f. An exact penalty must exceed
	// the multiplier, here by this factor.
	leastPenalty, multiplierMargin = 1.0, 2.0
	// Penalties rise by this factor, up to the greatest, while the leader's violation is more than slight.
	boostFactor, greatestBoost, slightViolation = 1.3, 100.0, 0.1
)

// The models.
const (
	// They take this many recent points per term, and at least so many generations. More terms than
	// the most would cost more time than they save in evaluations.
	pointsPerTerm, fittedGenerations, mostTerms = 3, 4, 140
	// Fewer points per term would interpolate the roughness.
	leastPointsPerTerm = 1.3
	// A point at this many times the usual distance has half the weight. Below the least it is not counted.
	window, leastWeight = 1.5, 1e-3
	// A draw is repeated, up to so many times, where more than this share of the points is barred.
	drawsPerPoint, mostBarred = 5, 0.4
	// A constraint's model is used if its scatter is below this share of the spread. Draws keep this
	// many scatters inside it, so that most are feasible and the rest still show the edge.
	explainedShare, marginScatters = 0.5, 0.5
	// If its scatter is below this share of the spread, f's model chooses among this many further draws.
	screenShare, screened = 0.6, 2
	// A draw is repaired by so many Newton steps of at most this length. The weight sets the
	// constraints above the length of the step.
	repairs, longestRepair, repairWeight = 2, 3.0, 30.0
)
