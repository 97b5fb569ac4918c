package piecewise

// The samples.
const (
	// A fit keeps this many for each variable and a surplus, so that every piece at a vertex has
	// several, but no more than its time allows.
	samplesPerVariable, sampleSurplus, mostSamples = 10, 6, 100
	// Beyond the fewest, it keeps as many as fit in this many numbers.
	fewestSamples, mostEntries = 4, 20_000_000
	// A gradient's relative error is at least the first, and the second times its difference's length.
	bestPrecision, precisionPerLength = 1e-4, 10
	// Within this many final radii a sample can vouch for the centre.
	nearby = 300
	// Dropping far samples divides the radius by this, and holds for as many times that distance.
	purgeReach = 10
	// A distance is met again up to rounding.
	almost = 0.99
	// A second piece within this many floors means a kink at the solution.
	smoothReach = 1000
)

// Differences near a kink.
const (
	// A sample lies this many difference lengths off a kink, and at most so many off its step.
	kinkClearance, farthestAside = 30, 1000
	// A point whose value is within this many difference lengths of two pieces lies on their kink.
	onKink = 10
	// Unit jumps of the gradient closer than this to the others' span are the same kink.
	independentJumps = 1e-3
	// A stencil is linear up to this share of the slope, and the rounding of a value.
	straddleShare, valueRounding = 1e-3, 1e-14
	// A step below this share of the radius may be held back by a false piece.
	suspectStep = 0.05
)

// Steps.
const (
	// A step must gain this share of what the slope gives over a final radius.
	leastGain = 1e-3
	// A step must be this many times the distance that noise hides.
	noiseRadii = 30
	// The radius after a step to a known point, and to a failed one, as shares of its length.
	repeatShare, failureShare = 0.5, 0.8
	// A change of this many times the steepest slope is a jump, if the nearest sample lies within so many steps.
	lipschitzMargin, jumpReach = 3, 10
	// After this many steps without a kink, smooth models would do better.
	convincingSteps = 3
	// A collapse is retried from this many final radii, unless the last was within so many.
	retryRadii, sameCollapse = 1000, 30
	// Newton steps aim this share of a violation inside, which ends them sooner, and are at most so many.
	overshoot, mostCorrections = 0.2, 20
)
