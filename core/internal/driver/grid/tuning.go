package grid

// The search.
const (
	// basePatience is the fixed part of the number of steps without a better point that end a descent.
	basePatience = 4
	// patiencePerVariable is the part of that number for each variable.
	patiencePerVariable = 2
	// nearJump is the reach of the first jumps, in grid spacings.
	nearJump = 2.5
	// farJump is the reach of the jumps that follow those, in grid spacings.
	farJump = 6
	// sideJump is the reach of a jump to one side, in grid spacings.
	sideJump = 3
	// baseMisses is the number of jumps in a row, besides those allowed for each variable, that may keep none of their
	// promise.
	baseMisses = 2
	// optimism is the multiple of the models' error that the last jumps count as a gain, so that exact models leave them
	// no place to go.
	optimism = 4
	// optimisticMisses is the number of those last jumps that may miss, for each variable.
	optimisticMisses = 10
)

// longestMove bounds, in grid steps, the doubling of a move to a neighbour that keeps gaining.
const longestMove = 1 << 60

// clearRise is the least ratio of the rise two steps ahead to that one step behind that rules out a lower point in
// between: one would do for a parabola, and other functions need a margin.
const clearRise = 1.5

// mendingReach is the distance, in typical sizes, over which the continuous variables may mend a neighbour's violation.
const mendingReach = 10
