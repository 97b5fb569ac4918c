package descent

const (
	// baseWindow is the number of evaluations that a window holds for steps.
	baseWindow = 6
	// windowPerVariable is the number that a window holds for each variable, to renew a gradient.
	windowPerVariable = 1.5
	// batchesPerWindow is the least number of batches in a window.
	batchesPerWindow = 4
	// restoringShare is the share to which a violation must fall to count as on its way down.
	restoringShare = 0.5
	// slowShare is the share of f's variation that a slow descent gains at most.
	slowShare = 0.05
	// stagnatingShare is the share of f's variation that a stagnating descent gains at most.
	stagnatingShare = 1e-3
	// slowWindows is the number of windows over which both are measured, within which a descent that converges on a smooth
	// function ends.
	slowWindows = 2
	// stuckShare is the share of f's variation that a stuck descent gains at most, so small that a narrow valley does not
	// count.
	stuckShare = 1e-5
	// stuckWindows is the number of windows over which stuckShare is measured.
	stuckWindows = 4
	// steadyParts is the number of parts of a descent's cost, of which the test of steadiness compares the last two.
	steadyParts = 4
	// steadyShare is the share of those two parts' gain that the last must bring.
	steadyShare = 0.1
	// catchingUp is the number of windows' worth of gain that few descents have left, since gains mostly fall from window
	// to window.
	catchingUp = 2.0
	// gainDeviations is the number of standard deviations of the noise below which a gain may be luck.
	gainDeviations = 3
	// variationPoints is the number of the run's first points, which lie far apart, and of its last, on which the
	// variation is measured, so that the cost does not grow with the run.
	variationPoints = 500
)
