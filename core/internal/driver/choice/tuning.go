package choice

const (
	// firstReach is the distance, in units, over which a neighbour's slopes may close its gap before the leader is polished.
	firstReach = 0.5
	// lastReach replaces firstReach for the certificate.
	lastReach = 10.0
	// mostContenders is the number of neighbours that get a solve of their own, where no model has ruled them out.
	mostContenders = 8
)

// retryShares are the distances, in first radii, at which a neighbour that failed is tried again: for chance, and for an edge.
var retryShares = []float64{1e-3, 0.3, 2}
