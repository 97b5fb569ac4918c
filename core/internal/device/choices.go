package device

// The devices of the search over choices and grids.
const (
	// JointModels search the choices on models that all their values share.
	JointModels Device = "joint-models"
	// Ventures try combinations of choices that those models do not expect to win.
	Ventures Device = "ventures"
	// JointRestoration keeps a feasible point close behind the leader of that search.
	JointRestoration Device = "joint-restoration"
)
