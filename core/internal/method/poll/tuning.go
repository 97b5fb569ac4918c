package poll

// The frame.
const (
	// gamma is the distance within which a constraint is near, in (7), unless a larger frame widens it.
	gamma = 1e-4
	// bendingReach is the distance, in frames, within which bending heeds constraints, since w_s is up to that long.
	bendingReach = 4
	// tieShare is the share of the frame within which constraints count as equally near.
	tieShare = 0.01
	// touching is the share of the frame within which the centre touches a constraint, or another point.
	touching = 0.01
	// leastAlignment is the share of its length that a step must keep along its direction, or else it stands for another.
	leastAlignment = 0.8
	// standInSpacing is the distance between the stand-ins for a failed point, as a share of its step.
	standInSpacing = 0.01
	// fewestStandIns is the number of stand-ins that tell a chance failure from an edge.
	fewestStandIns = 2
	// mostStandIns is the number of stand-ins that are needed once chance failures have been seen.
	mostStandIns = 7
	// contraction is the share of the last Newton correction onto the equalities that the next must stay below.
	contraction = 0.7
	// mostCorrections bounds the Newton corrections onto the equalities.
	mostCorrections = 6
	// overshoot is the share of a violation by which restoration aims inside, so that a kept constraint lets f be called.
	overshoot = 0.01
)

// The constraints' gradients.
const (
	// differencesPerFrame is the ratio of the frame's size to a difference's length.
	differencesPerFrame = 100
	// shortestDifference is the length below which a difference is lost in rounding.
	shortestDifference = 1e-7
	// sharpening is the factor by which sharp differences are shorter still.
	sharpening = 8
	// reuseSizes is the factor by which the frame may shrink while its gradients stay accurate enough.
	reuseSizes = 20
	// gradientTolerance is the relative error that refutes a gradient, beyond what curvature explains.
	gradientTolerance = 0.01
	// usualCurvature is the ratio of curvature to slope that such a test allows for.
	usualCurvature = 10
	// constraintRounding is the share of a constraint's value by which rounding makes it uncertain.
	constraintRounding = 1e-14
	// constraintDeviations is the number of standard deviations by which noise makes a constraint's value uncertain.
	constraintDeviations = 6
	// greatestDroppedEntry is the size above which an entry of a unit normal is believed, however large the frame.
	greatestDroppedEntry = 1e-3
)

// Growing.
const (
	// leastStride is the least factor by which a silent direction grows, which holds near and beyond a length of one,
	// where each stride passes over more.
	leastStride = 10
	// greatestStride is the greatest factor by which a silent direction grows, while it is still short.
	greatestStride = 300
	// bracket is the factor within which the length at which f first answers is found.
	bracket = 4
	// rimBisections is the number of further steps in which the rim of a plateau is sought.
	rimBisections = 8
	// rimShare is the share of its variation by which f must rise for the rim to be sought.
	rimShare = 0.3
	// faintSilences is the number of silences within which an answer is faint.
	faintSilences = 100
	// faintShare is the share of the variation within which an answer is faint.
	faintShare = 1e-9
	// rimDecades bounds the steps in which the rim is sought towards zero.
	rimDecades = 14
	// decade divides the variable in each of those steps.
	decade = 10
	// plateauLength is the least length of a plateau that is scanned.
	plateauLength = 0.01
	// plateauScan divides the answer's length to give that at which the scan ends.
	plateauScan = 20
	// gentleRise is the number of silences within which a rise hides nothing.
	gentleRise = 10
	// negligibleShare is the share of the variation within which a rise hides nothing.
	negligibleShare = 1e-5
	// mostFarCorrections bounds the Newton steps that lead a far point back to the constraints.
	mostFarCorrections = 3
	// farOvershoot is the share of a violation by which those steps aim inside.
	farOvershoot = 0.2
)

// Shrinking.
const (
	// overshootShare is the share of |f|, or of its variation, by which it rises over a step that is no longer small.
	overshootShare = 0.1
	// overshootSilences is the number of silences that noise may add to that.
	overshootSilences = 2
	// offZeroShare is the share of f's scale by which it may rise over a final step off zero.
	offZeroShare = 0.1
	// unevenRatio is how far the rises of a frame exceed a parabola's before they may be noise.
	unevenRatio = 100
	// crampedSize is the size from which a frame is so large by noise that it may well reach a distant constraint.
	crampedSize = 1e-3
	// crampedFrames is the distance, in frames, within which a constraint may bend or remove a direction.
	crampedFrames = 10
	// zeroStride is the factor by which a direction that leaves zero is shortened.
	zeroStride = 0.01
	// zeroShare is the share of a variable's value at a frame point that its value at the centre is below if the direction
	// leaves zero.
	zeroShare = 0.1
	// nearZeroShare is the share of its unit below which a variable is close to zero.
	nearZeroShare = 0.02
	// clearFrames is the distance from zero, in frames, beyond which a variable is not just on its way there.
	clearFrames = 10
	// proportionTolerance is the share by which two slopes of a straight f may differ.
	proportionTolerance = 0.1
	// slopeTolerance is the share of a rise by which curvature may bend f over twice a final step.
	slopeTolerance = 0.01
	// approachDistance is that within which a step that led to a vertex has shown f's slope there.
	approachDistance = 0.03
	// evenShare is the share of its distance from zero over which a logarithm of a variable is still nearly straight.
	evenShare = 0.5
	// zeroLooks bounds the number of times that a direction is shortened.
	zeroLooks = 6
	// kinkShare is the least share of its usual slope at which f rises at a kink, which only a frame below its square can
	// tell from curvature.
	kinkShare = 0.03
	// edgeFineness is the factor by which a frame must be finer along an edge, where it sees less.
	edgeFineness = 30
	// coarseSilences is the rise of f, in silences, at which a frame under noise is too coarse.
	coarseSilences = 100
)

// Irregular cones and edges.
const (
	// independentPoint is the share of its step that must lie outside the span of the others for a point to add a
	// direction.
	independentPoint = 1e-4
	// neighbourFrames is the distance, in frames, within which points still give the centre's gradient.
	neighbourFrames = 1e4
	// negligibleDescent is the share of the gradient below which its projection is the error of the differences.
	negligibleDescent = 1e-4
	// jumpRatio is the multiple of the gentlest rise, or of what the variation suggests, from which a rise is suspected of
	// being a jump.
	jumpRatio = 10
	// jumpShare is the factor by which a suspected jump must also be steeper than the variation.
	jumpShare = 100
	// acrossShare is the part of the way to the far side of a thin region at which its point lies.
	acrossShare = 0.5
	// edgeTilt is the angle by which directions along an edge are tilted, which leaves about its square of f's range.
	edgeTilt = 0.01
	// longestEdgeLook is the length beyond which the edge's curvature would outweigh the tilt.
	longestEdgeLook = 0.01
)
