package subproblem

// Lengths are in radii, and functions in units of their slope.

// The solution.
const (
	// restoringShare is the share of the radius in which the violation is first reduced, which leaves room for f.
	restoringShare = 0.8
	// vanishing is the violation at which restoration aims.
	vanishing = 1e-12
	// negligible is the violation below which a step counts as feasible, since the rest is rounding.
	negligible = 1e-9
	// tolerable is the greatest violation with which the solution may end.
	tolerable = 1e-6
	// ballTolerance is the length that a step may have, since the radius is a rough guide.
	ballTolerance = 1.01
	// accuracy is the share of a step, or of its gain, beyond which the models are not accurate.
	accuracy = 1e-4
	// maxIterations bounds the iterations: convergence is quadratic, so more mean a degenerate problem.
	maxIterations = 15
	// shortestStep is the length below which a step is rounding.
	shortestStep = 1e-8
)

// The damping, which is added to the Hessian's diagonal.
const (
	// firstDamping is the damping at the start, and the least after a step that was cut or gained nothing.
	firstDamping = 1e-3
	// slightDamping is the damping below which no step is held back, so that a short one means convergence.
	slightDamping = 1e-4
	// leastDamping is the floor to which full steps lower the damping.
	leastDamping = 1e-10
	// dampingFall multiplies the damping after a full step.
	dampingFall = 0.1
	// dampingRise multiplies the damping after a shortened step, or when the Hessian is not definite.
	dampingRise = 4
	// dampingJump multiplies the damping after a step that gained nothing.
	dampingJump = 30
	// convexDamping is the least damping of a Hessian that is not definite.
	convexDamping = 1e-6
	// mostDampings bounds the tries to find a damping that gives a step.
	mostDampings = 40
	// greatestOvershoot is the length within which a step must end, or else the damping rises.
	greatestOvershoot = 1.3
	// greatestDamping ends that rise: if so much does not hold a step, the constraints lie far outside.
	greatestDamping = 1e4
	// stiffening is the curvature across an active row, as a multiple of the Hessian's.
	stiffening = 30
	// flattestRow is the least squared norm by which a row's stiffening is divided, so that it stays finite.
	flattestRow = 1e-4
)

// The line search.
const (
	// penaltyMargin is the factor by which a penalty exceeds its multiplier, above which it is exact.
	penaltyMargin = 1.5
	// leastPenalty is added to each penalty, so that no violation is free.
	leastPenalty = 1e-6
	// meritRounding is the relative rise of the merit that is put down to rounding.
	meritRounding = 1e-14
	// firstShare is the share of a refused step that is tried first.
	firstShare = 0.4
	// shareFall shortens each further try of a refused step.
	shareFall = 0.3
	// leastShare is the share of a step at which the line search gives up.
	leastShare = 1e-3
)
