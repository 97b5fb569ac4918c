package grid

// The search.
const (
	// A descent ends after so many steps without a better point.
	basePatience, patiencePerVariable = 4, 2
	// Jumps reach this many grid spacings: first near and then far. One to a side reaches the third.
	nearJump, farJump, sideJump = 2.5, 6, 3
	// They end after n and this many in a row that kept none of their promise.
	baseMisses = 2
	// Before the solve ends, they go wherever this many times the models' error would make a gain, until
	// so many for each variable have missed. Exact models leave no such place.
	optimism, hopefulMisses = 4, 10
)

// A move to a neighbour that keeps gaining is doubled up to this many steps.
const longestMove = 1 << 60

// A parabola through the points one step behind and two ahead is no lower in between if it rises ahead at
// least as much as behind. Other functions need this margin.
const clearRise = 1.5
