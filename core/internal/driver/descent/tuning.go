package descent

const (
	// A window holds enough evaluations to renew a gradient and step on it, and a few batches.
	baseWindow, windowPerVariable, batchesPerWindow = 6, 1.5, 4
	// A violation is on its way down while it falls to this share.
	restoringShare = 0.5
	// A descent is slow, or dawdles, if it gains these shares of f's variation in so many windows.
	// One that converges on a smooth function passes through both, and ends within that time.
	slowShare, dawdlingShare, slowWindows = 0.05, 1e-3, 2
	// It is stuck at a far smaller gain, over a longer time: a narrow valley must not count.
	stuckShare, stuckWindows = 1e-5, 4
	// It is steady if the last of so many parts of its cost brought this share of what the last two did.
	steadyParts, steadyShare = 4, 0.1
	// Gains mostly fall from window to window, so few descents have this many windows' worth left.
	catchingUp = 2.0
	// The variation is measured on this many of the run's first points, which lie far apart, and of
	// its last, so that its cost does not grow with the run.
	gaugePoints = 500
)
