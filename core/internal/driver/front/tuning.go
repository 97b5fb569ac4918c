package front

// Lengths are in spans, the variables' ranges worth searching. Margins on objectives are in their ranges on the front.

// The start, and the ways out.
const (
	// firstStep is that along each variable, as a share of initial_radius.
	firstStep = 0.4
	// Any positive variable whose bounds have a ratio between these is modelled by its logarithm. A lower bound that is
	// smaller still may only stand for zero.
	leastLogRatio    = 4.0
	greatestLogRatio = 1e3
	// patienceSimplices is how many times n + 1 points the models get for finding a feasible one, between two descents.
	patienceSimplices = 10
	// mostDraws may fail to give a new point before a grid counts as exhausted.
	mostDraws = 1000
	// mostRefusals in a row end a run whose cheap constraints never allow a call of f.
	mostRefusals = 500
	// besideLength is that of a move which should keep a point's values.
	besideLength = 1e-4
)

// The chart.
const (
	// mostMarks and mostBoxes bound it, and with that the time of a proposal.
	mostMarks = 300
	mostBoxes = 600
	// Of windowsPerEnd windows onto a larger front, one lies at an end, and the ends take turns.
	windowsPerEnd = 4
	// The ceiling lies above the front by ceilingMargin, and earlyMargin over its number of points. That gives the ends as
	// much volume as the other points have.
	ceilingMargin = 0.1
	earlyMargin   = 2.0
	// infeasibleMargin serves every second try until a point is feasible, since that may cost the objectives far more
	// than they have varied.
	infeasibleMargin = 100.0
	// wideMargin takes their place for a try at an end.
	wideMargin = 2.0
	// endShare sizes the gap beyond an end.
	endShare = 0.7
	// gapCount is the number of gaps at which candidates may be drawn.
	gapCount = 6
	// keptAims is the number of tries that are remembered.
	keptAims = 500
	// leastGain keeps a logarithm finite.
	leastGain = 1e-200
)

// The models.
const (
	// nearPoints times n + 2 points make a near model. Farther ones of a steep or rough function would pass for noise.
	nearPoints = 7
	// fineLength is the distance from a gap within which the points of a wide model lie evenly.
	fineLength = 0.03
	// constraintModels share the constraints out among them. Each objective has its own.
	constraintModels = 2
	// objectiveScale is an objective's least scale, as a share of its spread over the first points.
	objectiveScale = 0.1
	// studentScale gives Student's distribution the deviation of the model.
	studentScale = 0.7
	// differenceLength is that for the gradients of cheap constraints.
	differenceLength = 1e-7
)

// The candidates.
const (
	// drawCount are drawn at the gaps, farCount more when exploring, and climbCount of the former are improved.
	drawCount  = 30
	farCount   = 10
	climbCount = 2
	// These shares of the draws use a second point of the front. The rest are random moves.
	blendShare  = 0.25
	extendShare = 0.15
	crossShare  = 0.15
	// A candidate crowds a point in flight if it is nearer to that than this share of its distance from any known point.
	crowdedShare = 0.5
	// A point in flight stands on the chart at its predicted objectives plus so many deviations, so that a wild guess hides no gap.
	flightDeviations = 1.0
	// lengthRange is the ratio of the longest random move to the shortest.
	lengthRange = 30.0
	// The share of the points that explore lies between these, and is at its most once the front's spacing is fineSpacing.
	leastExploring = 0.15
	mostExploring  = 0.5
	fineSpacing    = 0.02
	// An exploring point's gain counts down to exploringDepth below the front, and for beyondEndsShare of them up to
	// exploringMargin above it.
	exploringDepth  = 0.3
	beyondEndsShare = 0.5
	exploringMargin = 20.0
)

// The radius.
const (
	// It grows after a point that gains fairShare of what was expected, and otherwise shrinks.
	fairShare    = 0.1
	radiusGrowth = 1.5
	radiusShrink = 0.7
	// Below leastRadius it begins anew, since a front is never finished in one place.
	leastRadius = 0.003
	freshRadius = 0.5
	// greatestRadius keeps x finite, and lets it show that a problem is unbounded.
	greatestRadius = 1e30
)

// The climb.
const (
	// Climbs keep inside the constraints by these numbers of deviations, in turn. Their scores then decide.
	safeMargin = 1.0
	boldMargin = 0.3
	// mostClimbing variables move in one, since a step takes their cube.
	mostClimbing = 40
	// firstClimb is the length of the first step, as a share of the radius.
	firstClimb = 0.3
	// It ends after mostSteps, or with one that raises the gain by less than leastFall of it.
	mostSteps = 12
	leastFall = 0.003
	// A step that fails is cut by backtrack, up to mostBacktracks times.
	backtrack      = 0.3
	mostBacktracks = 5
	// blur is the least deviation of an objective, as a share of the front's spacing. It rounds the corners of the boxes.
	blur = 0.05
	// constraintWeight is the weight of a constraint's row beside the curvature.
	constraintWeight = 300.0
)

// The restoration.
const (
	// It goes on while each step leaves less than restorationRate of the violation, for up to mostRestorations.
	restorationRate  = 0.7
	mostRestorations = 12
	// overshoot is the share of its violation by which a step aims inside an inequality.
	overshoot = 0.1
)
