package search

const (
	// With more variables, a fit for every evaluation costs too much.
	mostModelledVariables = 150
	// A new start leaves out the points within this share of its radius.
	clusterShare = 0.05
	// The rest of the piecewise search holds within this many final radii.
	restReach = 30
	// A frame below this many final radii that beats the models shows their slopes to be too rough.
	nearlyFinal = 3
)
