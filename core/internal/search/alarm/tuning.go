package alarm

// Watching steps and rests.
const (
	// alarmingMisses is the number of suspicious failures that ring the alarm, to which each false alarm adds as many.
	alarmingMisses = 3
	// missDecay is the share of a suspicious failure that a step without a suspicious error takes back.
	missDecay = 0.3
	// harmlessRatio is the share of the prediction that a step must gain for its error to do no harm.
	harmlessRatio = 0.5
	// relativeRoundoff is the share of its value that a simulation of many operations loses to floating point.
	relativeRoundoff = 1e-14
	// stepRoundoff is the share of its slope that such a simulation loses too.
	stepRoundoff = 1e-12
	// checkedReach is the distance, in final radii, within which a diagnosis at rest holds.
	checkedReach = 1000
	// restLength is the least length, in final radii, of the step that a diagnosis at rest explains.
	restLength = 10
)

// The diagnosis.
const (
	// explainingShare is the share of a miss that known noise must reach to explain it.
	explainingShare = 0.02
	// floatSpacing is the distance between floats, as a share of their value.
	floatSpacing = 0x1p-52
	// noticeableDistance is the distance over which that spacing must hide a slope to matter to differences.
	noticeableDistance = 1e-12
	// testLengths is the length of the test of smoothness, as a multiple of the failed step's.
	testLengths = 3
	// spuriousCurvature is the multiple of what its curvature explains from which a miss is a kink's.
	spuriousCurvature = 10
	// curvatureMargin is the factor by which a function that has passed may be more curved elsewhere.
	curvatureMargin = 3
)

// Without models.
const (
	// lengthWithoutModels is the length of the miss that the probe assumes, so short that curvature does not show.
	lengthWithoutModels = 2e-5
	// roundoffWithoutModels is the share of a function's size below which a change is roundoff.
	roundoffWithoutModels = 1e-11
	// greatestNoiseDistance caps the distance that noise hides, since the slope is unknown.
	greatestNoiseDistance = 1e-2
)
