package diagnosis

// The alarm.
const (
	// This many suspicious failures ring it, and each false alarm adds as many.
	alarmingMisses = 3
	// A step without a suspicious error takes back this share of one.
	forgiveness = 0.3
	// An error does no harm while the step gains this share of the prediction.
	harmlessRatio = 0.5
	// A smooth function may be this many times as curved as it has seemed.
	smoothMargin = 10
	// A simulation of many operations loses these shares of its value, and of its slope, to floating point.
	relativeRoundoff, stepRoundoff = 1e-14, 1e-12
	// A diagnosis at rest holds within this many final radii, and explains steps of at least so many.
	checkedReach, restLength = 1000, 10
)

// The probe.
const (
	// It is this share of the failed step, so that a kink's error is below a hundredth of the miss.
	probeShare = 0.005
	// Scatter of this share of the miss is therefore noise. Less needs a second probe, this much shorter.
	convincingShare  = 0.1
	secondProbeShare = 1e-3
	// Noise keeps at least this share of its size from one length to the next, and a kink does not.
	survivingShare = 0.02
	// Two probes that agree within this share measure the same noise.
	agreeingShare = 0.1
	// A point of a line is tried this many times, each at this share of the last.
	lineTries, lineRetryShare = 3, 0.93
	// Floats lie this share of their value apart, which matters to differences from this distance on.
	floatSpacing, noticeableDistance = 0x1p-52, 1e-12
	// A shorter line is lost in the rounding of x.
	shortestProbe = 1e-11
	// The steps of a staircase are below this share of its variation; larger ones are plateaus.
	roundingShare = 0.05
	// A rounded function is flat at most points within this many lengths.
	flatReach = 10

	// Without models, a line of this length hides curvature below this share of the values.
	firstProbe, firstProbeRoundoff = 1e-7, 1e-11
	// The slope is then unknown, so the distance that noise hides is capped.
	greatestNoiseDistance = 1e-2
)

// A function is smooth along a step if a cubic leaves less than this share of what a line does, and
// too little of the miss to be noise.
// It also is if the cubic leaves less than the second share of the miss.
const cubicShare, negligibleMisfit = 0.01, 1e-3

// The test's line is this many times the failed step. A miss of the second many times what its curvature
// explains is a kink's. Once a function has passed, it may be the third many times as curved elsewhere.
const testLengths, phantomCurvature, curvatureMargin = 3, 10, 3

// Cancellation inside a function can make its rounding this many times the usual, which is no kink.
const cancellation = 100

// The test of smoothness takes these multiples of the step, or the second where it has no room behind.
var bothSides, oneSide = []float64{-0.8, -0.25, 0.3, 1}, []float64{0.07, 0.3, 0.65, 1}

// probeOffsets are uneven, so that a periodic error cannot look like a line.
var probeOffsets = []float64{0.35, 0.6, 1}
