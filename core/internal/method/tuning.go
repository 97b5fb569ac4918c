package method

// Steps 1, 2 and 4.
const (
	// h_max is this many times the start's h, or one: it only keeps the filter bounded.
	violationCeiling = 1e6
	// A filtered frame is followed by one of this share of its size.
	frameShrink = 0.25
	// The envelope is the first factor times delta squared, but at most the second times delta.
	envelopeFactor, greatestEnvelope = 10, 1e-3
	// A smaller relative change of f or h is rounding.
	rounding = 1e-15
	// A gain must exceed this many standard deviations of the noise.
	noiseMargin = 2
	// An answer must exceed this many.
	answerMargin = 5
	// The slope in epsilon is at most this many times its first value.
	slopeCap = 100
	// Few multipliers of normalised constraints exceed this many slopes of f.
	usualMultiplier = 5
)

// Step 5.
const (
	// The searcher gets this many rounds in an iteration: enough to rebuild its models several times.
	baseRounds, roundsPerVariable = 50, 10
	// A bent step is at most this many times as long as its direction.
	frameReach = 4
	// A constraint is flat if its slope is below this share of its excess.
	flatSlope = 1e-12
)

// Step 3.
const (
	// A variable this many times its typical size, or an f this low, is taken for unbounded.
	farAway, farBelow = 1e15, -1e90
	// So far out, a violation of this share of x is rounding.
	farRounding = 1e-10
)

// Beginning anew after a final frame.
const (
	// A size is too small if f first answers at this many times it.
	tooSmall = 2
	// A corrected size is this many times the move at which f answered.
	answersPerSize = 4
	// A frame is too coarse if f rises in it by this many times its size times the whole descent.
	coarseRise = 10
	// It is then too coarse for the variables that have travelled less than this share of a unit.
	coarseTravel = 0.01
	// Their sizes fall by at most this factor at a time.
	steepestShrink = 1e-3
	// A restart is worth repeating if it gained this share of the whole descent.
	worthwhileGain = 1e-4
)
