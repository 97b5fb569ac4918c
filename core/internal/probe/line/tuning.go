package line

// Sampling.
const (
	// A point of a line is tried this many times.
	tries = 3
	// Each try is this share of the last.
	retryShare = 0.93
	// The short line is this share of the step that missed, so that a kink's error there is below a hundredth of the miss.
	shortShare = 0.005
	// The line that confirms it is this share of that.
	shorterShare = 1e-3
	// A shorter line is lost in the rounding of x.
	shortestLine = 1e-11
)

var (
	// The multiples are uneven, so that a periodic error cannot look like a line.
	unevenMultiples = []float64{0.35, 0.6, 1}
	// A cubic needs four points besides the centre.
	bothSides = []float64{-0.8, -0.25, 0.3, 1}
	// They lie ahead where there is no room behind.
	oneSide = []float64{0.07, 0.3, 0.65, 1}
)

// Smoothness.
const (
	// A smooth function may be this many times as curved as it has seemed.
	smoothMargin = 10
	// A parabola explains a scatter if it leaves this share of it.
	exactFit = 0.003
	// Under known noise it may leave this share.
	noisyFit = 0.3
	// What it leaves must then be within this many standard deviations.
	noisyFitLevels = 3
	// A cubic explains a line if it leaves this share of what a straight line does.
	cubicShare = 0.01
	// It also does if it leaves this share of the miss.
	negligibleMisfit = 1e-3
	// Or this many standard deviations of the known noise.
	misfitLevels = 2
	// Cancellation inside a function can make its roundoff this many times the usual, which is no kink.
	cancellation = 100
)

// Noise and steps.
const (
	// Noise keeps at least this share of its size from one length to the next, and a kink does not.
	survivingShare = 0.02
	// Two lines that agree within this share measure the same noise.
	agreeingShare = 0.1
	// Changes that grow by this factor along a line are no noise.
	explosion = 1000
	// A slope doubles its rise at twice the step; a jump grows by less than this.
	maxStepGrowth = 1.3
	// A step below this share of the function's variation is roughness, and a larger one an edge.
	smallStep = 0.05
	// A parabola leaves this share of a jagged line's range. Pure noise leaves about 0.7.
	jaggedShare = 0.18
)
