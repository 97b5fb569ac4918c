package hidden

const (
	// A jump is this many times the spread of the values below it, of which there are at least so many.
	jumpGap, fewestBelowJump = 4, 3
	// A rise farther than this share of a jump from both its sides refutes it.
	jumpMargin = 0.3

	// Scattered failures seldom hit this many trials in a row.
	suspiciousFailures = 3
	// About every other trial on a true fence fails, so this many passes in a row refute it.
	reassuringPasses = 8

	// A fence is first drawn through this many points for each of n + 1. Far ones may lie on another
	// edge, so each retreat keeps a share of them, down to n and a surplus.
	fencePoints  = 10
	fenceRetreat = 0.75
	fenceSurplus = 3

	// Steps stay this share of the radius inside the fence. It falls with the radius, as the error of
	// a quadric does.
	greatestMargin  = 0.1
	marginPerRadius = 0.3
)
