package piecewise

// The samples.
const (
	// A fit keeps this many for each variable and a surplus, so that every piece at a vertex has
	// several, but no more than its time allows.
	samplesPerVariable, sampleSurplus, mostSamples = 10, 6, 100
	// It keeps one more for each piece that has held a step, up to this many, or a vertex could never be known whole.
	mostBinding = 200
	// Beyond the fewest, it keeps as many as fit in this many numbers.
	fewestSamples, mostEntries = 4, 20_000_000
	// A gradient's relative error is at least the first, and the second times its difference's length.
	bestPrecision, precisionPerLength = 1e-4, 10
	// Within this many final radii a sample is as good as one at the centre.
	samePlace = 300
	// A value confirms a piece if it falls short by less than this share of the piece's lead over the others.
	confirmingShare = 0.05
	// A test of the curvature and the metric holds for this many times that distance.
	purgeReach = 10
	// A distance is met again up to rounding.
	almost = 0.99
	// A second piece within this many floors means a kink at the solution.
	smoothReach = 1000
)

// Differences near a kink.
const (
	// Over a difference the slope changes f by at most this share of the gain at stake, if that leaves
	// the difference so many roundings long.
	gainShare, roundingsPerLength = 0.01, 1e5
	// The rounding of a value is this share of it, and that of a step at least the second.
	lastDigits, leastRounding = 1e-15, 1e-16
	// A first sample lies this many difference lengths off the centre, which may be on a kink.
	kinkClearance = 30
	// After each straddle the sample that replaces it lies this many times as far off the centre.
	clearanceGrowth = 4
	// Unit jumps of the gradient closer than this to the others' span are the same kink.
	independentJumps = 1e-3
	// A stencil is linear up to this share of the slope, and the rounding of a value.
	straddleShare, valueRounding = 1e-2, 1e-14
	// A step below this share of the radius may be held back by a false piece.
	suspectStep = 0.05
)

// The metric.
const (
	// A step that was not good narrows it by this factor, and the radius then takes the step as so many times as long.
	narrowing, narrowedCredit = 0.5, 1.4
	// A good step to its edge stretches it by this factor, which the radius then grows less by.
	stretching = 1.5
	// A step reaches the edge from this share of the radius on.
	edgeShare = 0.9
	// The longest axis reaches at most this many times as far as the last step, but is cut to no less than this share at a time.
	longestReach, steepestCut = 30, 0.1
	// Differences follow the axes once the thinnest is below this.
	turningAxis = 0.3
)

// Steps.
const (
	// A step must gain this share of what the slope gives over a final radius.
	leastGain = 1e-3
	// A step must be this many times the distance that noise hides.
	noiseRadii = 30
	// A change of this many times the steepest slope is a jump, if the nearest sample lies within so many steps.
	lipschitzMargin, jumpReach = 3, 10
	// Gradients may differ by this share of the slope between two samples that agree.
	parallelShare = 1e-3
	// After this many samples without a kink smooth models would do better, or after so many once one has been met.
	convincingSteps, convincingStepsAfterKink = 3, 6
	// A step whose ratio lies between these needs no sample, unless the next promises less than this share of its gain.
	leastPredicted, mostPredicted, fadingGain = 0.8, 1.5, 0.2
	// So many such steps in a row, each far shorter than the radius, refute the samples.
	mostCreeps = 4
	// A failed step that still promises this share of its gain has taught little.
	unrefutedGain = 0.5
	// A collapse is retried, unless the last was within this many final radii.
	sameCollapse = 30
	// Newton steps aim this share of a violation inside, which ends them sooner, and are at most so many.
	overshoot, mostCorrections = 0.2, 20
)
