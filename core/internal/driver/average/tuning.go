package average

const (
	// ConfidentDeviations is the margin by which a random constraint, or a target, must be met. It
	// gives 97.7% for a point chosen beforehand, and leaves 95% for one that the same values chose.
	ConfidentDeviations = 2.0
	// Reserve is the number of evaluations that the last round may need to meet the constraints.
	Reserve = 11
)

// Steps have entries of about one on a frame, and lengths are shares of the frames' radius.

// Sampling.
const (
	// A round adds this share of the points in the last fit, so that fits take time in proportion to points.
	roundShare, leastRound = 0.12, 4
	// Twins number this share of a round's frame points. The first round has enough for a rough level.
	twinShare, firstTwins = 0.25, 6
	// A twin lies this many units away, or this many roundings of x.
	twinDistance, twinResolutions = 1e-12, 16.0
	// The level rests on at most this many of the latest twins, since the noise may change with the place.
	pooledTwins = 150
	// A point that seems to beat the estimate is drawn again this often.
	challengeTwins = 3
	// A frame's steps have lengths between these.
	shortestStep, longestStep = 0.5, 1.2
	// The minimiser is corrected this often in a round, towards the constraints that are not random.
	usualCorrections = 2
)

// The ellipsoid.
const (
	// The curvature wanted, in standard deviations, starts at the first and stays between the others.
	// It grows by this factor while the models fit.
	firstCurvature, leastCurvature, greatestCurvature, curvatureGrowth = 1.5, 0.2, 3.0, 1.2
	// With few variables, a frame's radius is short, and the curvature is raised by 1 + this / n.
	fewVariables = 3.0
	// From this many points per term on, bias matters more than variance, and the curvature falls.
	plenty = 5.0
	// Each axis goes this part of the way to its length in a round, within these factors.
	adaptation, greatestGrowth, greatestShrink = 0.7, 1.6, 0.5
	// Noise gives the Hessian eigenvalues of this times the square root of variables over points.
	chanceCurvature = 3.0
	// The models fit well below the first ratio of scatter to noise. Above the second, the ellipsoid
	// shrinks by at least the third.
	goodMisfit, poorMisfit, misfitShrink = 1.0, 1.25, 0.9
	// The noise is taken to be this many of its standard errors above the measured level.
	doubts = 1.5
	// Noise alone has an interquartile range of 1.35 standard deviations. Below this, little else shows.
	blindSpread = 1.8
	// An axis shows nothing while f changes along it by less than this share of the noise.
	blindShare = 0.3
	// It then grows by this factor.
	blindGrowth = 2.5
	// One along which f changes by this many standard deviations does not grow.
	steepDeviations = 15
	// Frames reach most of a grid's step, and at most this share of a span.
	leastGridSteps, greatestExtent = 0.7, 0.3
	// Too few values are followed by an ellipsoid of this size.
	retreat = 0.5
	// The limit on the centre's move changes by this factor, down to the least.
	reachFactor, leastReach = 1.6, 0.1
)

// The models.
const (
	// A point's weight is (1 - (distance / window)^power)^2: near one on the frames, and zero not far beyond.
	window, windowPower = 1.8, 4.0
	// A quadratic needs few points per term. Cubic terms raise the slope's variance, and need more.
	pointsPerTerm, mostTerms, pointsPerCubicTerm, mostCubicTerms = 1.3, 500, 4.0, 130
	// The scatter of a few points may be this many times too low by chance.
	nearMargin = 1.3
	// The scatter means something from this many degrees of freedom.
	leastFreedom = 4.0
	// A value this many interquartile ranges out is a failure. A heavy tail is part of the mean.
	outlierSpreads = 30.0
	// Twins that differ by less than this share of that range differ by their distance, or by rounding.
	leastNoise = 1e-8
	// A model is levelled by the points this close to the minimiser, if there are so many.
	closeShare, leastClose = 0.3, 4.0
	// The minimiser keeps this many standard errors inside a random constraint, so that it still
	// holds with confidence after the next fit.
	aimedDeviations = 2.5
	// It keeps this share of the scatter inside any other, or this share of its last violation.
	exactMargin, overshoot = 0.01, 0.1
	// It keeps away from where more than this share of the points is barred.
	mostBarred = 0.4
)

// The verdict.
const (
	// The models vouch for points up to this distance.
	judgedReach = 1.3
	// They have settled if their scatter is at most this many times the noise, and the ellipsoid
	// has grown by less than this factor: one that is still growing has seen nothing yet.
	settledMisfit, settledGrowth = 2.0, 1.3
	// The models are asked for a gain up to this distance. A bent valley shows only beyond the frames.
	promiseReach = 2.0
	// A standard error above this share of the noise leaves the place in doubt.
	settledStdErr = 0.7
	// One mean is clearly below another by this many standard errors.
	clearDeviations = 3
	// Among many draws, luck explains one that lies this many standard deviations low.
	luckyDeviations = 4
	// A limit is active within this distance.
	activeShare = 0.1
)
