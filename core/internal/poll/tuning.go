package poll

// The frame.
const (
	// gamma is the distance within which a constraint is near, in (7). A larger frame widens it.
	gamma = 1e-4
	// w_s is up to this many frames long, so bending heeds the constraints that far away.
	bendingReach = 4
	// Constraints closer than this share of the frame count as equally near.
	tieShare = 0.01
	// A point at these shares of a step stands in for one where f, or c, failed.
	standInShare, constraintStandInShare = 0.8, 0.9
	// Newton corrections onto the equalities go on while each is at most this share of the last, up to so many.
	contraction, mostCorrections = 0.7, 6
	// Restoration aims this share of a violation inside, so that a kept constraint lets f be called.
	overshoot = 0.01
)

// The constraints' gradients.
const (
	// Differences are this many times shorter than the frame, unless that is lost in rounding.
	differencesPerFrame, shortestDifference = 100, 1e-7
	// After (12) has failed they are this many times shorter still.
	sharpening = 8
	// Gradients made for a frame up to this many times as large are still accurate enough.
	reuseSizes = 20
)
