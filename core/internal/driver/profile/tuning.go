package profile

const (
	// greatestInteraction is the share of the smaller of two moves' effects by which their joint effect may differ from their sum.
	greatestInteraction = 0.1
	// interactionTests is the number of such pairs of moves, since one may add up by chance.
	interactionTests = 2
	// marginShare is the share of a line's median rise that is its least gain.
	marginShare = 1e-3
	// leastGap is the share of a range below which a gap is not halved.
	leastGap = 1e-4
	// halvingPeriod says that one point in so many halves a gap, even while parabolas promise more.
	halvingPeriod = 10
	// patience is the number of rounds without a gain after which the search ends.
	patience = 25
)
