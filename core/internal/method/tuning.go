package method

// Steps 1, 2 and 4.
const (
	// violationCeiling is h_max as a multiple of the start's h, or of one: it only keeps the filter bounded.
	violationCeiling = 1e6
	// frameShrink is the factor by which the size falls after a filtered frame.
	frameShrink = 0.25
	// envelopeFactor is the envelope as a multiple of delta squared.
	envelopeFactor = 10
	// greatestEnvelope bounds the envelope, as a multiple of delta.
	greatestEnvelope = 1e-3
	// rounding is the relative change of f or h below which it is put down to floating point.
	rounding = 1e-15
	// noiseMargin is the number of standard deviations of the noise that a gain must exceed.
	noiseMargin = 2
	// quantumMargin is the number of quanta that a gain must exceed, since a gain of one may be rounding.
	quantumMargin = 1.5
	// answerMargin is the number of standard deviations that a change of f must exceed to be an answer.
	answerMargin = 5
	// slopeCap bounds the slope in epsilon, as a multiple of its first value.
	slopeCap = 100
	// usualMultiplier is the number of slopes of f that few multipliers of normalised constraints exceed.
	usualMultiplier = 5
)

// Step 5.
const (
	// baseRounds is the fixed part of the searcher's rounds in an iteration.
	baseRounds = 50
	// roundsPerVariable is the part of those rounds for each variable: enough to rebuild the models several times.
	roundsPerVariable = 10
	// frameReach bounds a bent step, as a multiple of its direction's length.
	frameReach = 4
	// flatSlope is the share of its excess below which a constraint's slope is flat.
	flatSlope = 1e-12
)

// Step 3.
const (
	// farAway is the multiple of its typical size at which a variable is taken for unbounded.
	farAway = 1e15
	// farBelow is the value below which f is taken for unbounded.
	farBelow = -1e90
	// farRounding is the share of x below which a violation so far out is rounding.
	farRounding = 1e-10
)

// Beginning anew after a final frame.
const (
	// luckyDeviations is the number of deviations of the noise by which the least of some dozen draws lies below the others.
	luckyDeviations = 2
	// probeError is the factor by which a probe may find too little noise.
	probeError = 4
	// tooSmall is the multiple of a size that shows it to be too small, if f first answers there.
	tooSmall = 2
	// answersPerSize is a corrected size as a multiple of the move at which f answered.
	answersPerSize = 4
	// riseShare is the multiple of a final frame's size by which f may rise across it, as a share of f's scale.
	riseShare = 100
	// nearStart is the distance along each variable, in typical sizes, within which the fall from the start adds to f's scale.
	nearStart = 30
	// nearUnits is the same for the later points of a run that began further out.
	nearUnits = 2
	// toleratedCoarseness is the factor by which f may exceed that rise once the sizes can fall no further, beyond which
	// the frame proves nothing.
	toleratedCoarseness = 3
	// givenCoarseness is the further factor that is tolerated with x_scale, where the user has chosen the frame.
	givenCoarseness = 30
	// movedShare is the share of a direction, or of its own value, by which a variable must move to be blamed for a size
	// that is too large.
	movedShare = 0.1
	// shrinkMargin is the share, of the size at which a parabola would just pass, to which a blamed variable's size falls.
	shrinkMargin = 0.1
	// steepestShrink bounds the factor by which a size falls at a time.
	steepestShrink = 1e-5
	// mostShrinkings bounds the number of times that the sizes fall, since at a cusp they would for ever.
	mostShrinkings = 5
	// shrunkUnit is the share of a typical size below which a frame's unit may have flattened a constraint.
	shrunkUnit = 0.1
	// randomLine is the length of a line that is shorter than any step or ripple, and still clear of the rounding of x.
	randomLine = 1e-9
	// randomShare is the share of its level that a random function's scatter seldom falls below.
	randomShare = 1e-3
	// worthwhileGain is the share of the whole descent that a restart must gain to be worth repeating.
	worthwhileGain = 1e-4
)
