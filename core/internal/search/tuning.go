package search

const (
	// mostModelledVariables is the number of variables beyond which a fit for every evaluation costs too much.
	mostModelledVariables = 150
	// clusterShare is the share of its radius within which a new start leaves out the points.
	clusterShare = 0.05
	// restReach is the distance, in final radii, within which the rest of the piecewise search holds.
	restReach = 30
	// nearlyFinal is the size, in final radii, below which a frame that beats the models shows their slopes to be too
	// rough.
	nearlyFinal = 3
)
