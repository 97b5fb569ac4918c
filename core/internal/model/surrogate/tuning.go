package surrogate

const (
	// basePoints and pointsPerVariable give the number of points that a fit uses, up to pointLimit. Its time is their cube.
	basePoints, pointsPerVariable, pointLimit = 50, 6, 240
	// fineLength is the distance from the centre, in spans, within which a fit's points are evenly spread.
	fineLength = 0.03
	// ordinary is the distance from an output's median, in interquartile ranges, beyond which a value is wild.
	ordinary = 4
	// levelVariance is that of the constant term, large beside the 1 of the Matérn term.
	levelVariance = 10
	// leastNoise keeps the covariance definite, as a share of its diagonal.
	leastNoise = 1e-10
	// leastVariance stands in for that of an output which the trend explains exactly.
	leastVariance = 1e-12
	// learnedOutputs bounds the outputs that the kernel is tuned to, since each costs the square of the points.
	learnedOutputs = 24
)

// The kernel's parameters are logarithms, with normal priors.
var (
	// lengthPrior is that of a length over the points' usual distance from their mean.
	lengthPrior = prior{0.7, 1}
	// termPriors are those of the variances of the other terms, over that of the Matérn term.
	termPriors = [terms]prior{linear: {0, 3}, products: {-2, 3}, squares: {1, 3}, noise: {-8, 4}}
)

// The ascent of the posterior is Riedmiller and Braun's Rprop, with their factors.
const (
	strideGrowth, strideShrink = 1.2, 0.5
	// Strides are in deviations of the prior. The least lets a parameter follow the points as they change.
	firstStride, leastStride, greatestStride = 0.2, 0.04, 0.4
	// farthest bounds a parameter, in the same deviations.
	farthest = 3.5
	// firstAscents is the number of steps in a model's first fit. A later fit takes one for each new point, up to laterAscents.
	firstAscents, laterAscents = 12, 3
)
