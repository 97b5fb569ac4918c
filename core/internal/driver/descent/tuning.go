package descent

const (
	// A window holds this many evaluations for steps.
	baseWindow = 6
	// It holds this many for each variable, to renew a gradient.
	windowPerVariable = 1.5
	// It holds at least this many batches.
	batchesPerWindow = 4
	// A violation is on its way down while it falls to this share.
	restoringShare = 0.5
	// A descent is slow if it gains this share of f's variation.
	slowShare = 0.05
	// It stagnates if it gains this share.
	stagnatingShare = 1e-3
	// Both are measured over this many windows, within which one that converges on a smooth function ends.
	slowWindows = 2
	// It is stuck if it gains this share: a narrow valley must not count.
	stuckShare = 1e-5
	// That is measured over this many windows.
	stuckWindows = 4
	// Steadiness compares the last two of this many parts of its cost.
	steadyParts = 4
	// The last must bring this share of what both did.
	steadyShare = 0.1
	// Gains mostly fall from window to window, so few descents have this many windows' worth left.
	catchingUp = 2.0
	// A gain of fewer standard deviations of the noise may be luck.
	gainDeviations = 3
	// The variation is measured on this many of the run's first points, which lie far apart, and of
	// its last, so that its cost does not grow with the run.
	variationPoints = 500
)
