package search

const (
	// mostModelledVariables is the number of variables beyond which a fit for every evaluation costs too much.
	mostModelledVariables = 150
	// mostCloselyModelled is the number of variables up to which quadratic models are best even for a sparse problem.
	mostCloselyModelled = 60
	// manyNarrowPart is the number of variables for each constraint on few of them, from which such constraints decide.
	manyNarrowPart = 4
	// fewWide is the number of constraints on many variables that may go with a sparse f.
	fewWide = 2
	// mostFactorised is the number of variables beyond which the gradient search's dense subproblems cost too much.
	mostFactorised = 1000
	// mostGradientEntries bounds the variables times the functions likewise.
	mostGradientEntries = 2_000_000
	// mostBeaten is the number of frames that may find what the gradient search did not, before it gives way.
	mostBeaten = 3
	// clusterShare is the share of its radius within which a new start leaves out the points.
	clusterShare = 0.05
	// restReach is the distance, in final radii, within which the rest of the piecewise search holds.
	restReach = 30
	// nearlyFinal is the size, in final radii, below which a frame that beats the models shows their slopes to be too
	// rough.
	nearlyFinal = 3
)
