package piecewise

// The samples.
const (
	// samplesPerVariable is the number of samples that a fit keeps for each variable, so that every piece at a vertex has
	// several.
	samplesPerVariable = 10
	// sampleSurplus is the number of samples that a fit keeps on top of those.
	sampleSurplus = 6
	// mostSamples bounds the samples of a fit by what its time allows.
	mostSamples = 100
	// mostBinding bounds the further samples, one for each piece that has held a step, without which a vertex could never
	// be known whole.
	mostBinding = 200
	// fewestSamples is the number of samples that a fit keeps however large the problem.
	fewestSamples = 4
	// mostEntries bounds the numbers that the samples beyond fewestSamples hold, and so their memory.
	mostEntries = 20_000_000
	// bestPrecision is the least relative error of a gradient.
	bestPrecision = 1e-4
	// precisionPerLength is a gradient's relative error for each unit of its difference's length.
	precisionPerLength = 10
	// samePlace is the distance, in final radii, within which a sample is as good as one at the centre.
	samePlace = 300
	// confirmingShare is the share of a piece's lead over the others by which a value may fall short and still confirm it.
	confirmingShare = 0.05
	// purgeReach is the multiple of samePlace within which a test of the curvature and the metric holds.
	purgeReach = 10
	// almost is the share of a distance at which it counts as met again, which allows for rounding.
	almost = 0.99
	// smoothReach is the distance, in floors, within which a second piece means a kink at the solution.
	smoothReach = 1000
)

// Differences near a kink.
const (
	// gainShare is the share of the gain at stake by which the slope may change f over a difference.
	gainShare = 0.01
	// roundingsPerLength is the length, in roundings, below which gainShare does not shorten a difference.
	roundingsPerLength = 1e5
	// lastDigits is the rounding of a value, as a share of it.
	lastDigits = 1e-15
	// leastRounding is the least rounding of a step.
	leastRounding = 1e-16
	// kinkClearance is the distance, in difference lengths, of a first sample from the centre, which may be on a kink.
	kinkClearance = 30
	// clearanceGrowth is the factor by which that distance grows after each stencil that straddles a kink.
	clearanceGrowth = 4
	// independentJumps is the distance from the others' span within which a unit jump of the gradient is the same kink.
	independentJumps = 1e-3
	// straddleShare is the share of the slope up to which a stencil is linear.
	straddleShare = 1e-2
	// valueRounding is the share of a value that the tests of linearity and of jumps allow for rounding.
	valueRounding = 1e-14
	// suspectStep is the share of the radius below which a step may be held back by a false piece.
	suspectStep = 0.05
)

// The metric.
const (
	// narrowing is the factor by which a step that was not good narrows the metric.
	narrowing = 0.5
	// narrowedCredit is the factor by which the radius then takes that step to be longer.
	narrowedCredit = 1.4
	// stretching is the factor by which a good step to the edge stretches the metric, and by which the radius then grows
	// less.
	stretching = 1.5
	// edgeShare is the share of the radius from which a step reaches the edge.
	edgeShare = 0.9
	// longestReach bounds the reach of the longest axis, as a multiple of the last step.
	longestReach = 30
	// steepestCut bounds the factor by which the longest axis is cut at a time.
	steepestCut = 0.1
	// turningAxis is the length of the thinnest axis below which differences follow the axes.
	turningAxis = 0.3
)

// Steps.
const (
	// leastGain is the share of what the slope gives over a final radius that a step must gain.
	leastGain = 1e-3
	// noiseRadii is the least radius, as a multiple of the distance that noise hides.
	noiseRadii = 30
	// lipschitzMargin is the multiple of the steepest slope from which a change is a jump.
	lipschitzMargin = 3
	// jumpReach is the distance, in steps, within which the nearest sample must lie for that test to count.
	jumpReach = 10
	// parallelShare is the share of the slope by which the gradients of two samples that agree may differ.
	parallelShare = 1e-3
	// convincingSteps is the number of samples without a kink after which smooth models would do better.
	convincingSteps = 3
	// convincingStepsAfterKink replaces convincingSteps once a kink has been met.
	convincingStepsAfterKink = 6
	// leastPredicted is the least ratio of a step that was predicted well enough to need no sample.
	leastPredicted = 0.8
	// mostPredicted is the greatest ratio of such a step.
	mostPredicted = 1.5
	// fadingGain is the share of such a step's gain that the next must promise, or else the sample is taken after all.
	fadingGain = 0.2
	// mostCreeps is the number of such steps in a row, each far shorter than the radius, that refute the samples.
	mostCreeps = 4
	// unrefutedGain is the share of its gain that a failed step still promises if it has taught little.
	unrefutedGain = 0.5
	// sameCollapse is the distance from the last collapse, in final radii, within which another is not retried.
	sameCollapse = 30
	// overshoot is the share of a violation by which Newton steps aim inside, which ends them sooner.
	overshoot = 0.2
	// mostCorrections bounds those Newton steps.
	mostCorrections = 20
)
