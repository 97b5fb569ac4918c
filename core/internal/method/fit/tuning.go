package fit

const (
	// frameReach is the distance from the centre, in its extents, within which a frame is about the best point.
	frameReach = 10
	// reach is the share of the variables' sizes beyond which a residual may be nothing like a quadratic.
	reach = 0.03
	// nearest is the share of the frame's radius within which points add nothing to a slope.
	nearest = 0.1
	// pointsPerVariable is the number of points for each variable that a regression takes at most, besides the frame.
	pointsPerVariable = 4
	// extraPoints is the number of points that a regression may take on top of those.
	extraPoints = 100
	// radiusStep is the factor between the radii that are tried, within which points have their full weight.
	radiusStep = 4
	// ridge is the least spread of the points, as a share of the frame's radius, that shows a direction, and so the best
	// relative accuracy that a slope is credited with.
	ridge = 1e-10
	// leastSlack is the share of its error that a point's misfit is taken to show at least.
	leastSlack = 1e-3
	// unseen is the share of a slope that the ridge may account for, above which the slope has not been seen.
	unseen = 0.01
	// usableError is the largest relative error of a slope that is reported or built upon.
	usableError = 0.1
	// negligible is the share below which a part need only be known to be so small.
	negligible = 0.01
	// margin is by how many standard deviations a figure must exceed its error to count as nonzero.
	margin = 3
	// leastFreedom is the move of a variable, in a unit step along the active constraints, below which they pin it.
	leastFreedom = 1e-5
	// dependence is the distance from the span of the others within which a unit normal adds no constraint.
	dependence = 1e-5
)
