package hidden

const (
	// jumpGap is the least height of a jump, as a multiple of the spread of the values below it.
	jumpGap = 4
	// fewestBelowJump is the least number of values below a jump, so that they have a spread.
	fewestBelowJump = 3
	// jumpMargin is the share of a jump by which a rise must be off both its sides to refute it.
	jumpMargin = 0.3

	// suspiciousFailures is the number of trials in a row that scattered failures seldom hit.
	suspiciousFailures = 3
	// reassuringPasses is the number of passes in a row that refute a fence, since about every other trial on a true one
	// fails.
	reassuringPasses = 8

	// fencePoints is the number of points, for each of n + 1, through which a fence is first drawn.
	fencePoints = 10
	// fenceRetreat is the share of those points that each retreat keeps, since far ones may lie on another edge.
	fenceRetreat = 0.75
	// fenceSurplus is the number of points beyond n at which the retreats end.
	fenceSurplus = 3

	// greatestMargin bounds the share of the radius by which steps stay inside the fence.
	greatestMargin = 0.1
	// marginPerRadius is that share for each unit of the radius, with which it falls as the error of a quadric does.
	marginPerRadius = 0.3
)
