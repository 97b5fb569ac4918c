package average

const (
	// ConfidentDeviations is the margin by which a random constraint, or a target, must be met: it gives 97.7% for a point
	// chosen beforehand, and leaves 95% for one that the same values chose.
	ConfidentDeviations = 2.0
	// Reserve is the number of evaluations that the last round may need to meet the constraints.
	Reserve = 11
)

// Steps have entries of about one on a frame, and lengths are shares of the frames' radius.

// Sampling.
const (
	// roundShare is the share of the last fit's points that a round adds, so that fits take time in proportion to points.
	roundShare = 0.12
	// leastRound is the least number of points in a round.
	leastRound = 4
	// twinShare is the number of twins as a share of a round's frame points.
	twinShare = 0.25
	// firstTwins is the number of twins in the first round, enough for a rough level of the noise.
	firstTwins = 6
	// twinDistance is the least distance of a twin from its point, in units.
	twinDistance = 1e-12
	// twinShareOfX is its least distance as a share of each variable's magnitude: some tens of roundings, so that it is a
	// new point.
	twinShareOfX = 2e-14
	// greatestTwinShare bounds it as a share of a variable's distance from a bound at zero, where f may follow its logarithm.
	greatestTwinShare = 1e-7
	// leastTwinShare is the part of that distance which the limits must leave, or else the twin lies on the other side.
	leastTwinShare = 1.0 / 16
	// pooledTwins bounds the latest twins on which the level rests, since the noise may change with the place.
	pooledTwins = 150
	// challengeTwins is the number of further draws of a point that seems to beat the estimate.
	challengeTwins = 3
	// shortestStep is the least length of a frame's steps.
	shortestStep = 0.5
	// longestStep is the greatest length of a frame's steps.
	longestStep = 1.2
	// usualCorrections is the number of times in a round that the minimiser is corrected towards the constraints that are
	// not random.
	usualCorrections = 2
	// mostNewtonSteps bounds those that then lead it onto the equalities.
	mostNewtonSteps = 4
)

// The ellipsoid.
const (
	// firstCurvature is the curvature wanted at the start, in standard deviations.
	firstCurvature = 1.5
	// leastCurvature is the floor of the curvature wanted, however poorly the models fit.
	leastCurvature = 0.2
	// greatestCurvature is the ceiling of the curvature wanted, however well the models fit.
	greatestCurvature = 3.0
	// curvatureGrowth is the factor by which the curvature wanted grows while the models fit.
	curvatureGrowth = 1.2
	// fewVariables raises the curvature by the factor 1 + fewVariables / n, since with few variables a frame's radius is
	// short.
	fewVariables = 3.0
	// plenty is the number of points per term from which the curvature falls, since bias then matters more than variance.
	plenty = 5.0
	// adaptation is the part of the way to its wanted length that an axis goes in a round.
	adaptation = 0.7
	// greatestGrowth bounds the factor by which an axis grows in a round.
	greatestGrowth = 1.6
	// greatestShrink bounds the factor by which an axis shrinks in a round.
	greatestShrink = 0.5
	// chanceCurvature times the square root of variables over points is the size of the eigenvalues that noise gives the
	// Hessian.
	chanceCurvature = 3.0
	// goodMisfit is the ratio of scatter to noise below which the models fit well.
	goodMisfit = 1.0
	// poorMisfit is the ratio of scatter to noise above which the ellipsoid shrinks.
	poorMisfit = 1.25
	// misfitShrink is the mildest factor by which the ellipsoid then shrinks.
	misfitShrink = 0.9
	// doubts is the number of its standard errors by which the noise is taken to exceed the measured level.
	doubts = 1.5
	// blindSpread is the interquartile range, in standard deviations, below which little shows but noise, whose own is
	// 1.35.
	blindSpread = 1.8
	// blindShare is the share of the noise by which f must change along an axis for that to show anything.
	blindShare = 0.3
	// blindGrowth is the factor by which an axis that shows nothing grows.
	blindGrowth = 2.5
	// steepDeviations is the change of f along an axis, in standard deviations, from which that axis does not grow.
	steepDeviations = 15
	// leastGridSteps is the least reach of a frame along a variable on a grid, in the grid's steps.
	leastGridSteps = 0.7
	// greatestExtent is the greatest reach of a frame, as a share of a span.
	greatestExtent = 0.3
	// retreat scales the ellipsoid after a round with too few values.
	retreat = 0.5
	// reachFactor is the factor by which the limit on the centre's move grows or shrinks.
	reachFactor = 1.6
	// steadyCosine is that of the greatest angle at which a move goes on from the last.
	steadyCosine = 0.7
	// overRelaxation is the factor by which the centre then goes beyond the minimiser.
	overRelaxation = 4.0
	// longestRelaxed bounds such a move.
	longestRelaxed = 0.4
	// leastReach is the floor of the limit on the centre's move.
	leastReach = 0.1
)

// The survey. Changes of f are in standard deviations.
const (
	// surveyLength is the length of a gauge's first reading, in the ellipsoid's widths.
	surveyLength = 2.5
	// wantedBend is about what f rises by there, if the ellipsoid has the curvature that is wanted at the start.
	wantedBend = 12.0
	// leastAnswer is the change below which f has shown nothing.
	leastAnswer = 5.0
	// greatestBend is the bend above which a reading is too long to tell what f does close by.
	greatestBend = 60.0
	// narrowTolerance is the factor by which the ellipsoid may be too narrow, since the regression still sees f there.
	narrowTolerance = 3.5
	// wideTolerance is the factor by which it may be too wide: a few rounds mend that, and follow f's trend meanwhile.
	wideTolerance = 20.0
	// surveyReach is the distance up to which the centre may move without a new survey.
	surveyReach = 6.0
	// firstStride is the factor between a gauge's first lengths, and that by which it grows with each further one.
	firstStride = 3.0
	// greatestStride bounds that factor.
	greatestStride = 100.0
	// narrowBracket is the ratio of a long reading to a short one at which f is taken to rise abruptly between them.
	narrowBracket = 1.5
	// mostReadings bounds those of a gauge: enough for twelve decades.
	mostReadings = 14
	// farthestSpans is the longest reading, in spans.
	farthestSpans = 100
	// triesPerPoint is the number of times that a gauge's point is tried, since a failure may be chance.
	triesPerPoint = 2
	// retryShare is the length of each try as a share of the last.
	retryShare = 0.93
	// failureShare is the part of the way to a failed point that still counts as room.
	failureShare = 0.1
)

// The models.
const (
	// window is the distance at which a point's weight, (1 - (distance / window)^windowPower)^2, vanishes: not far beyond
	// the frames.
	window = 1.8
	// windowPower is high enough to keep that weight near one on the frames.
	windowPower = 4.0
	// pointsPerTerm is the number of points that a quadratic needs for each term.
	pointsPerTerm = 1.3
	// mostTerms bounds the terms of a quadratic, and so the time of a fit.
	mostTerms = 500
	// pointsPerCubicTerm is the number of points that a cubic needs for each term, more since cubic terms raise the
	// slope's variance.
	pointsPerCubicTerm = 4.0
	// mostCubicTerms bounds the terms of a cubic.
	mostCubicTerms = 130
	// nearMargin is the factor by which the scatter of a few points may be too low by chance.
	nearMargin = 1.3
	// leastFreedom is the number of degrees of freedom from which the scatter means something.
	leastFreedom = 4.0
	// outlierSpreads is the number of interquartile ranges beyond which a value is a failure, so many because a heavy tail
	// is part of the mean.
	outlierSpreads = 30.0
	// leastNoise is the share of the interquartile range below which twins differ only by their distance, or by rounding.
	leastNoise = 1e-8
	// greatestSpread bounds that range, as a multiple of the function's value or of one.
	greatestSpread = 1e4
	// closeShare is the distance from the minimiser within which points level a model.
	closeShare = 0.3
	// leastClose is the number of such points that levelling needs.
	leastClose = 4.0
	// aimedDeviations is the number of standard errors that the minimiser keeps inside a random constraint, so that it
	// still holds with confidence after the next fit.
	aimedDeviations = 2.5
	// exactMargin is the share of the scatter that the minimiser keeps inside a constraint that is not random.
	exactMargin = 0.01
	// overshoot is the share of its last violation that the minimiser keeps inside such a constraint.
	overshoot = 0.1
	// mostBarred is the share of barred points above which the minimiser keeps away from a place.
	mostBarred = 0.4
)

// The verdict.
const (
	// judgedReach is the distance up to which the models vouch for points.
	judgedReach = 1.3
	// settledMisfit is the greatest ratio of scatter to noise of models that have settled.
	settledMisfit = 2.0
	// driftDistance is several times that by which chance moves the minimiser of many points.
	driftDistance = 0.3
	// votingRounds is the number of the latest rounds of which most must have settled.
	votingRounds = 3
	// settledGrowth is the factor by which a settled ellipsoid grows at most: one that is still growing has seen nothing
	// yet.
	settledGrowth = 1.3
	// promiseReach is the distance up to which the models are asked for a gain, since a bent valley shows only beyond the
	// frames.
	promiseReach = 2.0
	// settledStdErr is the share of the noise above which a standard error leaves the place in doubt.
	settledStdErr = 0.7
	// clearDeviations is the number of standard errors by which one mean is clearly below another.
	clearDeviations = 3
	// luckyDeviations is the number of standard deviations by which luck can lower one of many draws.
	luckyDeviations = 4
	// strayDeviations is the number of standard deviations above the estimate at which a round has lost the minimum.
	strayDeviations = 100
	// activeShare is the distance within which a limit is active.
	activeShare = 0.1
)
