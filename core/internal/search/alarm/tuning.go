package alarm

// Watching steps and rests.
const (
	// This many suspicious failures ring the alarm, and each false alarm adds as many.
	alarmingMisses = 3
	// A step without a suspicious error takes back this share of one.
	forgiveness = 0.3
	// An error does no harm while the step gains this share of the prediction.
	harmlessRatio = 0.5
	// A simulation of many operations loses this share of its value to floating point.
	relativeRoundoff = 1e-14
	// It loses this share of its slope too.
	stepRoundoff = 1e-12
	// A diagnosis at rest holds within this many final radii.
	checkedReach = 1000
	// It explains steps of at least this many.
	restLength = 10
)

// The diagnosis.
const (
	// Known noise explains a miss if it is this share of it.
	explainingShare = 0.02
	// Floats lie this share of their value apart.
	floatSpacing = 0x1p-52
	// That matters to differences once it hides a slope over this distance.
	noticeableDistance = 1e-12
	// The test of smoothness is this many times as long as the failed step.
	testLengths = 3
	// A miss of this many times what its curvature explains is a kink's.
	phantomCurvature = 10
	// A function that has passed may be this many times as curved elsewhere.
	curvatureMargin = 3
)

// Without models.
const (
	// The probe is that of a miss over this length, so short that curvature does not show.
	blindLength = 2e-5
	// Less than this share of a function's size is roundoff.
	blindRoundoff = 1e-11
	// The slope is unknown, so the distance that noise hides is capped.
	greatestNoiseDistance = 1e-2
)
