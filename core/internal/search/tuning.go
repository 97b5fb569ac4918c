package search

const (
	// With more variables, a fit for every evaluation costs too much.
	mostModelledVariables = 150
	// The first step of a large problem moves every variable by this share of the first radius,
	// since each doubling would cost a gradient.
	largeStartShare = 0.25
	// A new start leaves out the points within this share of its radius.
	clusterShare = 0.05
	// A jump below this share of a function's variation is roughness.
	smallJump = 0.05
	// Once noise is found the radius is at least this many floors, so that the fit has room.
	noisyRadii = 5
	// The piecewise search begins with this many times the step that failed at the kink.
	kinkLengths = 3
	// Its rest holds within this many final radii.
	restReach = 30
	// Noisy models take back over with a radius of this many difference lengths.
	handBackLengths = 30
)
