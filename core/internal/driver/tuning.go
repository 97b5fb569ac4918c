package driver

// Lengths are in spans, the ranges worth searching, unless a comment says otherwise.

// Descents.
const (
	// A variable's size is about a quarter of its range, where a start says nothing of it.
	sizeShare = 0.25
	// A point that a wider search has found is seldom further than this from its minimum.
	polishStep = 0.01
	// A quick descent needs a stencil, a few steps and a frame, and any may be a batch or two late.
	baseReserve, reservePerVariable, reserveBatches = 15, 5, 2
	// Only this share of the time left is planned with, since evaluations may get slower.
	timeShare = 0.5
	// A draw near the best point is repeated this often, where the grid's points are known.
	triesPerPoke = 5
	// Beyond this many variables, no budget lets a cloud learn its shape.
	mostCloudVariables = 100
)

// Gauging roughness.
const (
	// The line has this many points over this length. It is repeated when the run is this many times as long.
	gaugePoints, gaugeLength, gaugeSpacing = 6, 0.06, 1.4
	// f is jagged if a parabola leaves this share of its range. Pure noise leaves about 0.7, and a kink under 0.15.
	jaggedShare = 0.18
)

// Looking again in a local run.
const (
	// A smooth solve ends within about the first of these numbers of simplices (n + 1 evaluations). One
	// that is rough and slow is interrupted there, a later descent sooner, and each again at twice its cost.
	firstLook, laterLook, lookSpacing = 20, 10, 2
	// Clouds on a rough function leave this many simplices for the descent that follows them.
	lookReserve = 10
	// It pays if it gains this many standard deviations of the noise, and this share of f's variation.
	lookDeviations, lookGain = 3.0, 1e-3
	// A short run gets only a glance, of this share of its evaluations, at these distances.
	glanceShare, shortestGlance, longestGlance = 0.06, 0.003, 0.2
	// A long one gets a cloud with this share of them. Once a look has paid, a cloud goes on for this
	// many simplices after each gain.
	lookShare, paidPatience = 0.8, 15
	// Clouds have these spreads by turns: above the teeth and pockets of most simulators, and within the basin.
	lookSpread, secondSpread = 0.07, 0.1
	// After one has paid, the run ends when one of each has not.
	lookTries = 2
	// A detour to a first feasible point lasts at most this many simplices.
	detourPatience = 80
)

// A global search.
const (
	// Each means has this share of the evaluations while none pays. Clouds need the most, since they
	// find nothing until they have shrunk.
	finishShare, restartShare, pokeShare, cloudShare = 0.15, 0.15, 0.3, 1.0
	// A leader that keeps gaining on a smooth function has this share instead.
	valleyShare = 3.0
	// Once the leader has met roughness, a narrow cloud has this share, and so many simplices in advance.
	refineShare, headStart = 3.0, 25
	// Among failures and refusals a cloud is slower than pokes. Its share falls as this power
	// of its yield, down to the least.
	yieldPower, leastRefineShare = 3, 0.5
	// It follows the best point with at least this spread.
	followSpread = 0.04
	// This much more goes to those that have paid, over about this share of the run so far.
	earnedShare, memoryShare = 1.2, 0.3
	// A pace is trifling if as many evaluations again would gain less than this share of f's variation.
	trifleShare = 0.1
	// A descent's first turn lasts at most so many of its windows, enough for most to end. Later turns are short.
	firstWindows, laterWindows = 4, 2
	// One that leads, and gains well on a smooth function, has turns this many times as long.
	leaderTurns = 3
	// A poke costs one evaluation, so it can try lengths from a tooth to most of a span.
	shortestPoke, longestPoke = 0.02, 0.7
	// This share of the pokes redraws a variable, and a poke that gains is followed by one this many times as long.
	sweepShare, pokeExtension = 0.6, 2
	// So many of those may follow the end of a turn, which is far enough for a descent to find f unbounded.
	mostExtensions = 10
	// A detour gets the first share at first, and then the second for each variation of f that it promises, within the limits.
	detourShare, promiseShare, leastDetourShare, greatestDetourShare = 1.0, 6, 0.3, 4
	// It goes on only from points that would gain this share of the most that any would.
	leadShare = 0.8
	// It remembers this many points, so that its cost does not grow with the run.
	detourMemory = 1000
	// A wide cloud covers the box, and a narrow one the best point's neighbours.
	wideSpread, narrowSpread = 0.25, 0.07
	// A cloud that finds f smooth at more than this spread halves the share of the next.
	smoothSpread = 0.015
	// A smaller one has found a known solution again if that is within this many of its usual draws.
	cloudReach = 2
	// Generations grow from their usual size, since a larger one averages over more roughness.
	crowdingGrowth, greatestCrowding = 2.0, 32.0
	// A certificate may cost this many times the dearest so far.
	reserveMargin = 1.5
	// At most this share of the budget is kept for the certificate, and a part of that once there is one.
	reserveShare, lateReserveDivisor = 0.2, 3
	// With this share of the budget left, a leader on a smooth function goes before all other means.
	overdueShare = 0.4
	// With this many simplices left, a descent on a grid stops jumping and turns to its certificate.
	gridReserve = 12
	// With this many simplices left, frames take over from models that have not ended on a rough function.
	closingReserve = 6
	// So many turns in a row without a new point mean that the grid has run out.
	mostIdleTurns = 200
)

// Basins.
const (
	// Solutions closer than this, or than so many frames at a noise floor, are one.
	sameSolution, framesPerSolution = 1e-3, 4.0
	// A descent heads for a known basin once it is within this distance per variable, and has come
	// all but this share of the way.
	attraction, approachShare = 0.03, 0.3
	// Each paused descent holds its models, so only the best few are kept.
	mostPaused = 6
)

// A random function.
const (
	// Averaging begins at this many times the descent's last frame, and at least at this share of the
	// sizes. It soon corrects either.
	framesPerRadius, leastRadius = 3.0, 0.003
	// Rivals lie this far apart. One is dropped once it is this many standard errors behind.
	mostRivals, rivalDistance, rivalDeviations = 4, 0.15, 3.0
	// Only the best goes on once what is left is this share of what is spent.
	finalistShare = 0.25
	// The last iteration names this many simplices of points as its frame: enough to average a slope.
	lastFrameSimplices = 50
)
