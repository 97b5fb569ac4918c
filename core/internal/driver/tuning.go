package driver

// Lengths are in spans, the ranges worth searching, and a simplex is n + 1 evaluations.

// The plan.
const (
	// baseReserve is the number of evaluations that a quick descent needs for a few steps.
	baseReserve = 15
	// reservePerVariable is the number that a quick descent needs for each variable, for a stencil and a frame.
	reservePerVariable = 5
	// reserveBatches is the number of batches by which a quick descent may be late.
	reserveBatches = 2
	// firstHorizon is the first horizon under a time limit, in simplices or batches: a few descents.
	firstHorizon = 60
	// reserveShare is the greatest share of the horizon that is kept for the certificate.
	reserveShare = 0.2
	// reserveMargin is the factor by which a certificate may cost more than the dearest so far.
	reserveMargin = 1.5
	// lateReserveDivisor divides the reserve once the best point has a certificate.
	lateReserveDivisor = 3
	// overdueShare is the share of the horizon that is left when a leader on a smooth function goes before all else.
	overdueShare = 0.4
	// leastCertificate and certificateBatches give the cost of a certificate from a smooth minimum, in simplices and batches.
	leastCertificate, certificateBatches = 3, 4
	// ampleSimplices is the horizon from which a first descent is a small part of it, and the reserves below hold in full.
	ampleSimplices = 65
	// gridReserve is the number of simplices left at which a descent on a grid stops jumping and turns to its certificate.
	gridReserve = 12
	// closingReserve is the number of simplices that a certificate may need on a rough function. Clouds and detours leave
	// them, and in a global search frames then take over from models that have not ended.
	closingReserve = 16
)

// Descents.
const (
	// sizeShare is a variable's size as a share of its range, where a start says nothing of it.
	sizeShare = 0.25
	// polishStep is the first step from a point that a wider search has found, which is seldom further from its minimum.
	polishStep = 0.01
	// lastAveragingPart divides the horizon to give what a descent must leave for averaging, even if it still gains far
	// more than the noise.
	lastAveragingPart = 5
	// firstWindows bounds a descent's first turn, in its windows: enough for most to end.
	firstWindows = 4
	// laterWindows bounds each later turn, in windows.
	laterWindows = 2
	// leaderTurns lengthens the turns of a leader that gains well on a smooth function.
	leaderTurns = 3
	// globalStep is polishStep in a global search, whose best point may come from a coarse surrogate.
	globalStep = 0.04
	// inheritedSimplices is the number of simplices of its neighbours with which a descent from that point begins.
	inheritedSimplices = 2
	// modelsReach is the move of each variable over which a descent's models are still worth keeping.
	modelsReach = 0.1
	// startDraws is the number of random starts among which the surrogates choose. More would keep descents from the poorer basins.
	startDraws = 3
)

// Infill. Its radii are moves of each variable, but for the least.
const (
	// mostInfillVariables is the number of variables up to which the surrogates keep up with a descent.
	mostInfillVariables = 20
	// infillPrime is the number of simplices after which the surrogates have shown most of what they can.
	infillPrime = 10
	// opening is the number of simplices in which descents race infill, since so few do not let a cloud shrink.
	opening = 15
	// widePart says that one point in so many may lie anywhere in the box.
	widePart = 2
	// firstInfillRadius is the radius at the start, and again when it has shrunk to the least.
	firstInfillRadius = 0.15
	// greatestInfillRadius bounds the radius, so that it stays within the neighbours that are modelled.
	greatestInfillRadius = 0.25
	// leastInfillRadius is the length below which a descent does better.
	leastInfillRadius = 0.03
	// radiusGrowth is the least radius after a gain, in the length of its step.
	radiusGrowth = 1.5
	// shortestNear is the least distance of a near point from the best, as a share of the radius.
	shortestNear = 0.04
	// A wide point keeps a distance from the best that is drawn between these two moves, evenly in the logarithm, since
	// a surrogate that is sure of itself would never look elsewhere.
	nearestWide, farthestWide = 0.01, 0.25
	// lateDistance is the move of each variable by which points keep away from the last certificate.
	lateDistance = 0.1
)

// Roughness.
const (
	// roughnessLength is the length of the probe's line, enough to cross a few ripples or small basins.
	roughnessLength = 0.06
	// roughnessSpacing is the factor by which the run grows before the probe is repeated.
	roughnessSpacing = 1.4
)

// Looking again in a local run.
const (
	// firstLook is the number of simplices after which a rough and slow descent is interrupted, since a smooth solve has
	// ended by then.
	firstLook = 20
	// laterLook is the number of simplices after which a later descent is interrupted.
	laterLook = 10
	// lookSpacing is the factor by which a descent's cost grows before it is interrupted again.
	lookSpacing = 2
	// shortLookShare is the share of its evaluations that a short run spends on perturbations.
	shortLookShare = 0.06
	// shortestLook is the least length of those perturbations, enough to leave a ripple.
	shortestLook = 0.003
	// longestLook is their greatest length, which stays within the basin.
	longestLook = 0.2
	// lookShare is the share of its evaluations that a long run spends on a cloud.
	lookShare = 0.8
	// paidPatience is the number of simplices for which a cloud goes on after each gain, once a look has paid.
	paidPatience = 15
)

// lookSpreads lie above the ripples of most simulators and within the basin; after a look has paid, the run ends when
// one cloud of each has not.
var lookSpreads = []float64{0.07, 0.1}

// The shares of a global search.
const (
	// descentShare is the share of descents, which end soon or else earn more by their gains.
	descentShare = 0.3
	// infillShare is the share of infill in its prime.
	infillShare = 5.0
	// infillFading is the power of its number of points by which that share then falls.
	infillFading = 6
	// leastInfillShare is the floor of that share. More of it late in a run takes from the clouds what they need to shrink.
	leastInfillShare = 0.08
	// valleyShare is the share of a leader that keeps gaining on a smooth function.
	valleyShare = 3.0
	// cloudShare is the share of clouds, which cannot earn one since they find nothing until they have shrunk.
	cloudShare = 1.0
	// profileShare is the share of profiles, which end once they stop gaining.
	profileShare = 3.0
	// refineShare is the share of a narrow cloud once the leader has met roughness.
	refineShare = 3.0
	// headStart is the number of simplices that such a cloud has in advance.
	headStart = 25
	// yieldPower is the power of its yield by which that cloud's share falls among failures and refusals.
	yieldPower = 3
	// leastRefineShare is the floor of that cloud's share.
	leastRefineShare = 0.5
	// trifleShare is the share of f's variation that as many evaluations again must gain, or else a pace is trifling.
	trifleShare = 0.1
)

// Clouds.
const (
	// mostCloudVariables is the number of variables beyond which no budget lets a cloud learn its shape.
	mostCloudVariables = 100
	// wideSpread is the first spread of a cloud that covers the box.
	wideSpread = 0.25
	// narrowSpread is the first spread of a cloud that covers the best point's neighbours.
	narrowSpread = 0.07
	// followSpread is the least spread with which a narrow cloud follows the best point.
	followSpread = 0.04
	// smoothSpread is the spread above which a cloud that finds f smooth halves the share of the next.
	smoothSpread = 0.015
	// cloudReach is the distance, in its usual draws, within which a smaller cloud has found a known solution again.
	cloudReach = 2
	// crowdingGrowth is the factor by which generations grow, as in IPOP-CMA-ES, since a larger one averages over more
	// roughness.
	crowdingGrowth = 2.0
	// greatestCrowding bounds a generation, as a multiple of its usual size.
	greatestCrowding = 32.0
)

// Detours.
const (
	// detourPatience bounds, in simplices, a local run's detour to a first feasible point.
	detourPatience = 80
	// detourShare is a detour's share of a global search until it knows what it promises.
	detourShare = 1.0
	// promiseShare is a detour's share for each variation of f that it promises.
	promiseShare = 6
	// leastDetourShare is the share that a detour keeps, since its points may understate the gain.
	leastDetourShare = 0.3
	// greatestDetourShare bounds a detour's share, so that the other strategies get something.
	greatestDetourShare = 4
	// leadShare is the share of the greatest promised gain that a point must promise for a detour to go on from it.
	leadShare = 0.8
	// detourMemory is the number of points that a detour remembers, so that its cost does not grow with the run.
	detourMemory = 1000
)

// Basins.
const (
	// sameSolution is the distance within which two solutions are one.
	sameSolution = 1e-3
	// framesPerSolution is the distance, in frames, within which two solutions at a noise floor are one.
	framesPerSolution = 4.0
	// attraction is the distance per variable within which a descent may be heading for a known basin.
	attraction = 0.03
	// approachShare is the share of the way to that basin that the descent may still have to go.
	approachShare = 0.3
	// mostPaused bounds the paused descents that are kept, since each holds its models.
	mostPaused = 6
)
