package fit

const (
	// A frame is about the best point if that lies within so many of its extents from the centre.
	frameReach = 10
	// Beyond this share of the variables' sizes a residual may be nothing like a quadratic.
	reach = 0.03
	// Points nearer than this share of the frame's radius add nothing to a slope.
	nearest = 0.1
	// Besides the frame, a regression takes at most so many points a variable, and so many more.
	pointsPerVariable, extraPoints = 4, 100
	// The radius within which points have their full weight is tried in steps of this factor.
	radiusStep = 4
	// ridge is the least spread of the points, as a share of the frame's radius, that shows a
	// direction. Hence it is also the best relative accuracy that a slope is credited with.
	ridge = 1e-10
	// A slope has not been seen if more than this share of it is the ridge's.
	unseen = 0.01
	// usableError is the largest relative error of a slope that is reported or built upon.
	usableError = 0.1
	// negligible is the share below which a part need only be known to be so small.
	negligible = 0.01
	// margin is by how many standard deviations a figure must exceed its error to count as nonzero.
	margin = 3
	// A variable is pinned by the active constraints if a unit step along them moves it less than this.
	leastFreedom = 1e-5
	// A unit normal this close to the span of the others adds no constraint.
	dependence = 1e-5
)
