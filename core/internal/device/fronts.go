package device

// The devices of the search for a front.
const (
	// NearModels fits a gap's models to the nearest points alone.
	NearModels Device = "near-models"
	// Exploring gives some points to models of the whole box, without a radius.
	Exploring Device = "exploring"
	// Climbing improves the best candidates by gradient steps on the models.
	Climbing Device = "climbing"
	// Restoration steps from a point that has missed an equality onto it.
	Restoration Device = "restoration"
	// DoubtingFailures lets some proposals ignore where points have failed.
	DoubtingFailures Device = "doubting-failures"
	// FeasibleDescent lets a local solve look for the first feasible point.
	FeasibleDescent Device = "feasible-descent"
)
