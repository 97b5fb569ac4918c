package poll

// The frame.
const (
	// gamma is the distance within which a constraint is near, in (7). A larger frame widens it.
	gamma = 1e-4
	// w_s is up to this many frames long, so bending heeds the constraints that far away.
	bendingReach = 4
	// Constraints closer than this share of the frame count as equally near, and the centre touches
	// those closer than the second.
	tieShare, touching = 0.01, 0.01
	// A step that keeps less than this share of its length along its direction stands for another.
	leastAlignment = 0.8
	// Stand-ins for a failed point lie this share of its step apart. A few tell chance from an edge,
	// and more are needed once chance has been seen.
	standInSpacing, fewestStandIns, mostStandIns = 0.01, 2, 7
	// Newton corrections onto the equalities go on while each is at most this share of the last, up to so many.
	contraction, mostCorrections = 0.7, 6
	// Restoration aims this share of a violation inside, so that a kept constraint lets f be called.
	overshoot = 0.01
)

// The constraints' gradients.
const (
	// Differences are this many times shorter than the frame, unless that is lost in rounding.
	differencesPerFrame, shortestDifference = 100, 1e-7
	// Sharp ones are this many times shorter still.
	sharpening = 8
	// Gradients made for a frame up to this many times as large are still accurate enough.
	reuseSizes = 20
	// A gradient is refuted by a relative error above the first, beyond what this curvature explains.
	gradientTolerance, usualCurvature = 0.01, 10
	// A constraint's value is uncertain by this share of it, and this many standard deviations of its noise.
	constraintRounding, constraintDeviations = 1e-14, 6
	// However large the frame, a larger entry of a unit normal is believed.
	greatestDroppedEntry = 1e-3
)

// Growing.
const (
	// A silent direction grows by at least and at most these factors: fast up to a length of one,
	// and then more slowly, since each stride passes over more.
	leastStride, greatestStride = 10, 300
	// The length at which f first answers is found to within this factor.
	bracket = 4
	// The rim of a plateau is sought in this many further steps.
	rimBisections = 8
	// That is done where f rises by this share of its variation.
	rimShare = 0.3
	// An answer is faint within this many silences.
	faintSilences = 100
	// It also is within this share of the variation.
	faintShare = 1e-9
	// Towards zero it is sought in at most this many steps.
	rimDecades = 14
	// Each of those divides the variable by this.
	decade = 10
	// A plateau of at least this length is scanned down to the answer's length over the second.
	plateauLength, plateauScan = 0.01, 20
	// A rise within this many silences, or this share of the variation, hides nothing.
	gentleRise, negligibleShare = 10, 1e-5
	// A far point is led back to the constraints by this many Newton steps, that aim this share inside.
	mostFarCorrections, farOvershoot = 3, 0.2
)

// Shrinking.
const (
	// A direction that leaves zero is shortened by this factor.
	zeroStride = 0.01
	// It leaves zero if the centre's value is less than this share of its own.
	zeroShare = 0.1
	// A variable is close to zero below this share of its unit.
	nearZeroShare = 0.02
	// A direction is shortened at most this often.
	zeroLooks = 6
	// At a kink f rises at this share of its usual slope or more. Only a frame below its square can tell that from curvature.
	kinkShare = 0.03
	// Along an edge a frame sees less, so it must be this many times finer.
	edgeFineness = 30
	// Under noise a frame is too coarse where f rises by this many silences.
	coarseSilences = 100
)

// Irregular cones and edges.
const (
	// A point adds a direction if this share of its step lies outside the span of the others.
	independentPoint = 1e-4
	// Points within this many frames still give the centre's gradient.
	neighbourFrames = 1e4
	// A projected gradient below this share of the gradient is the error of the differences.
	negligibleDescent = 1e-4
	// A rise is suspected of being a jump if it is this many times the gentlest one, or what the variation suggests.
	jumpRatio = 10
	// It must also be this many times as steep as the variation.
	jumpShare = 100
	// Directions along an edge are tilted by this angle, which leaves about its square of f's range.
	edgeTilt = 0.01
	// Beyond this length the edge's curvature would outweigh the tilt.
	longestEdgeLook = 0.01
)
