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
	// A gain of one quantum may be rounding, so it must exceed this many.
	quantumMargin = 1.5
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
	// f may rise across a final frame by this many times its size, as a share of f's scale.
	riseShare = 100
	// A frame that is still too coarse when the sizes can fall no further proves nothing if f rises this many times as far.
	toleratedCoarseness = 3
	// With x_scale the user has chosen the frame, so it may be this many times as coarse again.
	givenCoarseness = 30
	// A direction that is too coarse blames the variables that make up this share of it.
	movedShare = 0.1
	// Their sizes fall to this share of those at which a parabola would just pass.
	shrinkMargin = 0.1
	// They fall by at most this factor at a time.
	steepestShrink = 1e-5
	// At a cusp they would fall for ever, so they do at most this often.
	mostShrinkings = 5
	// A restart is worth repeating if it gained this share of the whole descent.
	worthwhileGain = 1e-4
)
