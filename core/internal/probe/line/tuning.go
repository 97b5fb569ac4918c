package line

// Sampling.
const (
	// tries is the number of times that a point of a line is tried.
	tries = 3
	// retryShare is the length of each try as a share of the last.
	retryShare = 0.93
	// shortShare is the short line's share of the step that missed, so that a kink's error there is below a hundredth of
	// the miss.
	shortShare = 0.005
	// shorterShare is the confirming line's share of the short one.
	shorterShare = 1e-3
	// shortestLine is the length below which a line is lost in the rounding of x.
	shortestLine = 1e-11
	// shortZeroShare is the share of its distance from zero over which a variable's logarithm is a parabola to six digits.
	shortZeroShare = 0.01
	// shorterZeroShare is that over which it is straight to ten.
	shorterZeroShare = 1e-5
)

var (
	// unevenMultiples place a line's points unevenly, so that a periodic error cannot look like a line.
	unevenMultiples = []float64{0.35, 0.6, 1}
	// bothSides place the four points that a cubic needs besides the centre.
	bothSides = []float64{-0.8, -0.25, 0.3, 1}
	// oneSide places those points ahead, where there is no room behind.
	oneSide = []float64{0.07, 0.3, 0.65, 1}
)

// Smoothness.
const (
	// smoothMargin is the factor by which a smooth function may be more curved than it has seemed.
	smoothMargin = 10
	// exactFit is the share of a scatter that a parabola may leave and still explain it.
	exactFit = 0.003
	// noisyFit replaces exactFit under known noise.
	noisyFit = 0.3
	// noisyFitLevels bounds what the parabola then leaves, in standard deviations.
	noisyFitLevels = 3
	// cubicShare is the share of a straight line's misfit that a cubic may leave and still explain the values.
	cubicShare = 0.01
	// negligibleMisfit is the share of the miss below which a cubic's misfit does not count.
	negligibleMisfit = 1e-3
	// misfitLevels is the number of standard deviations of known noise below which a cubic's misfit does not count.
	misfitLevels = 2
	// cancellation is the factor by which cancellation inside a function can raise its roundoff, which is no kink.
	cancellation = 100
)

// Noise and steps.
const (
	// survivingShare is the least share of its size that noise keeps from one length to the next, as a kink does not.
	survivingShare = 0.02
	// agreeingShare is the least ratio of two lines' levels at which they measure the same noise.
	agreeingShare = 0.1
	// explosion is the factor of growth along a line at which changes are no noise.
	explosion = 1000
	// maxStepGrowth bounds the growth of a jump's rise at twice the step, where a slope's doubles.
	maxStepGrowth = 1.3
	// luckyScatter is the share of a step's height by which the points beyond it scatter if it is only noise.
	luckyScatter = 0.005
	// smallStep is the share of a function's variation below which a step is roughness, and above which it is an edge.
	smallStep = 0.05
	// jaggedShare is the least share of a jagged line's range that a parabola leaves, where pure noise leaves about 0.7.
	jaggedShare = 0.18
)
