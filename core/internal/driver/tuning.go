package driver

// Lengths are in spans, the ranges worth searching, and a simplex is n + 1 evaluations.

// The plan.
const (
	// A quick descent needs this many evaluations for a few steps.
	baseReserve = 15
	// It needs this many for each variable, for a stencil and a frame.
	reservePerVariable = 5
	// Any of those may be this many batches late.
	reserveBatches = 2
	// The first horizon under a time limit is this many simplices, or batches: a few descents.
	firstHorizon = 60
	// At most this share of the horizon is kept for the certificate.
	reserveShare = 0.2
	// A certificate may cost this many times the dearest so far.
	reserveMargin = 1.5
	// Once the best point has one, the reserve is divided by this.
	lateReserveDivisor = 3
	// With this share of the horizon left, a leader on a smooth function goes before all else.
	overdueShare = 0.4
	// With this many simplices left, a descent on a grid stops jumping and turns to its certificate.
	gridReserve = 12
	// Clouds on a rough function, and detours, leave this many for the descent that follows them.
	lookReserve = 10
	// With this many left, frames take over from models that have not ended on a rough function.
	closingReserve = 6
)

// Descents.
const (
	// A variable's size is about a quarter of its range, where a start says nothing of it.
	sizeShare = 0.25
	// A point that a wider search has found is seldom further than this from its minimum.
	polishStep = 0.01
	// From this share of f's scale on, noise may hide a valley from a frame.
	heavyNoise = 3e-3
	// Roughness that is not random may do so from this share on.
	heavyRoughness = 0.03
	// At this many times its magnitude at the start, a variable has run off.
	farForNoise = 1e6
	// A descent's first turn lasts at most so many of its windows, enough for most to end.
	firstWindows = 4
	// Later turns are short.
	laterWindows = 2
	// One that leads, and gains well on a smooth function, has turns this many times as long.
	leaderTurns = 3
	// A perturbation that fills a batch is at least as long as a tooth.
	shortestFiller = 0.02
	// It may cross most of a span.
	longestFiller = 0.7
)

// Roughness.
const (
	// The probe's line is long enough to cross a few teeth or pockets.
	roughnessLength = 0.06
	// It is repeated when the run is this many times as long.
	roughnessSpacing = 1.4
)

// Looking again in a local run.
const (
	// A smooth solve ends within about this many simplices. One that is rough and slow is interrupted there.
	firstLook = 20
	// A later descent is interrupted after this many.
	laterLook = 10
	// Each is interrupted again at this many times its cost.
	lookSpacing = 2
	// A short run spends this share of its evaluations on perturbations.
	shortLookShare = 0.06
	// The shortest of them leaves a tooth.
	shortestLook = 0.003
	// The longest stays within the basin.
	longestLook = 0.2
	// A long run spends this share on a cloud.
	lookShare = 0.8
	// Once a look has paid, a cloud goes on for this many simplices after each gain.
	paidPatience = 15
)

// lookSpreads lie above the teeth and pockets of most simulators, and within the basin. After a look has
// paid, the run ends when one cloud of each has not.
var lookSpreads = []float64{0.07, 0.1}

// The shares of a global search.
const (
	// Descents end soon, or else earn their share by their gains.
	finishShare = 0.15
	// So do those from random starts.
	restartShare = 0.15
	// A leader that keeps gaining on a smooth function has this share instead.
	valleyShare = 3.0
	// Clouds find nothing until they have shrunk, so they cannot earn their share.
	cloudShare = 1.0
	// Once the leader has met roughness, a narrow cloud has this share.
	refineShare = 3.0
	// It then has this many simplices in advance.
	headStart = 25
	// Among failures and refusals its share falls as this power of its yield.
	yieldPower = 3
	// It falls no lower than this.
	leastRefineShare = 0.5
	// A pace is trifling if as many evaluations again would gain less than this share of f's variation.
	trifleShare = 0.1
)

// Clouds.
const (
	// Beyond this many variables, no budget lets a cloud learn its shape.
	mostCloudVariables = 100
	// A wide cloud covers the box.
	wideSpread = 0.25
	// A narrow one covers the best point's neighbours.
	narrowSpread = 0.07
	// It follows the best point with at least this spread.
	followSpread = 0.04
	// A cloud that finds f smooth at more than this spread halves the share of the next.
	smoothSpread = 0.015
	// A smaller one has found a known solution again if that is within this many of its usual draws.
	cloudReach = 2
	// Generations grow by this factor, as in IPOP-CMA-ES, since a larger one averages over more roughness.
	crowdingGrowth = 2.0
	// They grow to this many times their usual size.
	greatestCrowding = 32.0
)

// Detours.
const (
	// One to a first feasible point of a local run lasts at most this many simplices.
	detourPatience = 80
	// In a global search one has this share until it knows what it promises.
	detourShare = 1.0
	// It then has this share for each variation of f that it promises.
	promiseShare = 6
	// It keeps this share, since leads may understate the gain.
	leastDetourShare = 0.3
	// It leaves the others something.
	greatestDetourShare = 4
	// It goes on only from points that would gain this share of the most that any would.
	leadShare = 0.8
	// It remembers this many points, so that its cost does not grow with the run.
	detourMemory = 1000
)

// Basins.
const (
	// Solutions closer than this are one.
	sameSolution = 1e-3
	// At a noise floor, so are those within this many frames.
	framesPerSolution = 4.0
	// A descent heads for a known basin once it is within this distance per variable.
	attraction = 0.03
	// It must also have come all but this share of the way.
	approachShare = 0.3
	// Each paused descent holds its models, so only this many are kept.
	mostPaused = 6
)

// Averaging.
const (
	// A descent that still gains far more than the noise goes on until this part of the evaluations is left.
	lastAveragingPart = 5
	// It begins at this many times the descent's last frame, and soon corrects that.
	framesPerRadius = 3.0
	// It begins at no less than this share of the sizes.
	leastRadius = 0.003
	// Each rival takes its share of the budget, so there are few.
	mostRivals = 4
	// They lie this far apart.
	rivalDistance = 0.15
	// One is dropped once it is this many standard errors behind.
	rivalDeviations = 3.0
	// Only the best goes on once what is left is this share of what is spent.
	finalistShare = 0.25
	// Under noise that was not declared it ends after this many settled rounds in a row.
	settledRounds = 3
	// It takes at least this many simplices, over which a drift along a valley shows.
	leastAveraging = 150
	// The best draw of such a run must be expected within this many standard deviations of the minimum.
	luckyExcess = 2
	// A settled round promises less than this share of the noise.
	settledPromise = 0.3
	// The last iteration names this many simplices of points as its frame: enough to average a slope.
	lastFrameSimplices = 50
)
