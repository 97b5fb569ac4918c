package cloud

// Steps are in standard deviations, and spreads of functions are interquartile ranges.

// The distribution.
const (
	// leastGridSteps is a variable's least standard deviation in steps of its grid, so that it still changes now and then.
	leastGridSteps = 0.25
	// greatestExtent is a variable's greatest standard deviation, as a share of its span.
	greatestExtent = 0.5
	// retreat scales the distribution after a generation without a value.
	retreat = 0.7
	// negativeShare is the push of the worse half as a share of the pull of the better, by which failing regions are
	// learnt.
	negativeShare = 0.5
	// learning multiplies the rates c1 and c_mu of CMA-ES, since budgets are small.
	learning = 1.8
	// greatestRate bounds c_mu, which keeps the shape definite.
	greatestRate = 0.4
	// damping slows the size as it follows the path.
	damping = 1.3
	// greatestGrowth bounds the growth of the size's logarithm in a generation.
	greatestGrowth = 0.5
)

// Ending.
const (
	// leastSpread is the share of the spans below which a local solve does better.
	leastSpread = 1e-3
	// basePatience is the fixed number of generations without a gain after which the cloud has stopped gaining.
	basePatience = 5
	// patiencePerVariable is the number of points for each variable that is added to basePatience.
	patiencePerVariable = 10
	// smoothShare is the share of the values' spread within which the model's errors lie if f is smooth.
	smoothShare = 0.03
	// smoothGenerations is the number of generations running in which f must seem smooth.
	smoothGenerations = 3
)

// The ranking.
const (
	// rankedGenerations is the number of generations over which spreads are taken.
	rankedGenerations = 3
	// outlierSpreads is the number of spreads outside the quartiles at which a value is taken for a failure.
	outlierSpreads = 10.0
	// leastPenalty is the least cost, in spreads of f, of a violation of one spread.
	leastPenalty = 1.0
	// multiplierMargin is the factor by which a penalty exceeds the multiplier, as an exact one must.
	multiplierMargin = 2.0
	// boostFactor is the factor by which penalties fall, and the root of that by which they rise while the leader
	// violates.
	boostFactor = 1.3
	// greatestBoost bounds the factor by which penalties are raised.
	greatestBoost = 100.0
	// slightViolation is the leader's violation above which penalties rise.
	slightViolation = 0.1
)

// The models.
const (
	// pointsPerTerm is the number of recent points that a model takes for each term.
	pointsPerTerm = 3
	// fittedGenerations is the least number of generations that a model takes.
	fittedGenerations = 4
	// mostTerms bounds a model's terms, since more would cost more time than they save in evaluations.
	mostTerms = 140
	// leastPointsPerTerm is the number of points per term below which a model would interpolate the roughness.
	leastPointsPerTerm = 1.3
	// window is the multiple of the usual distance at which a point has half the weight.
	window = 1.5
	// leastWeight is the weight below which a point is not counted.
	leastWeight = 1e-3
	// drawsPerPoint bounds the draws for one point that land among barred points.
	drawsPerPoint = 5
	// mostBarred is the share of barred points at a place above which a draw there is repeated.
	mostBarred = 0.4
	// explainedShare is the share of the spread below which the scatter of a constraint's model must lie for it to be
	// used.
	explainedShare = 0.5
	// marginScatters is the number of scatters that draws keep inside a constraint's model, so that most are feasible and
	// the rest still show the edge.
	marginScatters = 0.5
	// screened is the number of further draws among which f's model chooses.
	screened = 4
	// repairs is the number of Newton steps that repair a draw.
	repairs = 2
	// longestRepair bounds the length of each of those steps.
	longestRepair = 3.0
	// repairWeight sets the constraints above the length of the step in a repair.
	repairWeight = 30.0
)
