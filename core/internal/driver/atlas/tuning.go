package atlas

// Lengths are in spans.

// The points.
const (
	// resolution is the distance within which two points are alike. A descent's last steps teach a surrogate nothing.
	resolution = 5e-4
	// keptFits is the number of points that thinning leaves, in those of a fit. It is due at one fit more.
	keptFits = 3
	// chartedShare is the share of a fit's points that the wide chart has when they are chosen anew, which leaves room to add some.
	chartedShare = 0.875
	// evenLength is the distance from the best point within which thinning leaves even gaps.
	evenLength = 0.1
	// baseNear and nearPerVariable give the number of points in the chart of the best one's neighbourhood.
	baseNear, nearPerVariable = 10, 5
	// mostVariables is the number beyond which a fit's points say too little of the box to pay for the time.
	mostVariables = 60
	// decadesRatio is the ratio of two positive bounds from which a variable counts in decades.
	decadesRatio = 100
)

// The models.
const (
	// linearExcess is the multiple of f's median excess over its least value up to which it is modelled nearly as it is.
	linearExcess = 2
	// mostConstraints bounds those that are modelled, so that the time does not grow with their number.
	mostConstraints = 24
	// earlySimplices is the number of sets of n + 1 points after which a constraint that has always held is left out.
	earlySimplices = 3
	// equalityBand is the share of its scale within which a prediction meets an equality.
	equalityBand = 0.05
	// barredDoubt is added to the deviation of the model of being barred, which takes a step for a smooth function.
	barredDoubt = 0.1
	// barredLevel is the prediction of that model from which a point is more likely barred than not.
	barredLevel = 0.5
	// marginDeviations is the margin that the models' minimiser keeps from each limit.
	marginDeviations = 0.6
)

// The search for a proposal.
const (
	// greedyShare is the share of the proposals that are the models' minimiser, since expected improvement alone is slow to converge.
	greedyShare = 0.3
	// draws is the number of random points from which a climb begins.
	draws = 60
	// movesPerVariable and mostMoves give the number of random moves in a climb.
	movesPerVariable, mostMoves = 10, 200
	// wideReach is the length of the longest move in the whole box, for each variable.
	wideReach = 0.3
	// shortestDraw is the share of the longest move down to which the first points are spread, evenly in the logarithm.
	shortestDraw = 0.1
	// firstStride is the share of the longest move with which a climb begins.
	firstStride = 0.3
	// strideGrowth and strideShrink are Rechenberg's rule, for one success in five.
	strideGrowth, strideShrink = 1.5, 0.9
	// crowdingPower is the power of its distance by which a point's promise falls near one in flight.
	crowdingPower = 4
	// withinRadius shortens a step on the models, which may overshoot its radius slightly.
	withinRadius = 0.98
)
