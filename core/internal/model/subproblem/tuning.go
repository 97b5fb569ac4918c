package subproblem

// Lengths are in radii, and functions in units of their slope.

// The solution.
const (
	// The violation is first reduced in this share of the radius, which leaves room for f.
	restoringShare = 0.8
	// A violation is rounding below the second. Restoring aims at the first, and may end with the third.
	vanishing, negligible, tolerable = 1e-12, 1e-9, 1e-6
	// The radius is a rough guide, so a step may be this long.
	ballTolerance = 1.01
	// The models are no more accurate than this share of a step, or of its gain.
	accuracy = 1e-4
	// Convergence is quadratic, so more iterations mean a degenerate problem; and a shorter step is rounding.
	maxIterations, shortestStep = 15, 1e-8
)

// The damping, which is added to the Hessian's diagonal.
const (
	// It begins so, holds no step back below the second, and stays above the third.
	firstDamping, slightDamping, leastDamping = 1e-3, 1e-4, 1e-10
	// It follows a full step, a shortened one, and one that gained nothing, by these factors.
	dampingFall, dampingRise, dampingJump = 0.1, 4, 30
	// A Hessian that is not definite gets at least this, in at most so many tries.
	convexDamping, mostDampings = 1e-6, 40
	// It rises until a step ends within this length. If this much does not do that, the constraints lie far outside.
	greatestOvershoot, greatestDamping = 1.3, 1e4
	// Across an active row the curvature becomes this many times the Hessian's, if the row's square is above the second.
	stiffening, flattestRow = 30, 1e-4
)

// The line search.
const (
	// A penalty is exact above its multiplier, and no violation is free.
	penaltyMargin, leastPenalty = 1.5, 1e-6
	// A smaller relative rise of the merit is rounding.
	meritRounding = 1e-14
	// A refused step is tried at the first share, and then shorter by the second, down to the third.
	firstShare, shareFall, leastShare = 0.4, 0.3, 1e-3
)
