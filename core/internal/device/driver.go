package device

// The devices of the driver.
const (
	// SecondLook looks again at larger sizes before a solve of a rough function ends.
	SecondLook Device = "second-look"
	// Roughness tests for roughness where a descent stands still.
	Roughness Device = "roughness"
	// Restarts descend from random points.
	Restarts Device = "restarts"
	// Infill evaluates where the surrogates of a global search promise most.
	Infill Device = "infill"
	// Clouds follow the trend of a rough function in a global search.
	Clouds Device = "clouds"
	// Profiles search the range of each variable by itself, where the variables hardly interact.
	Profiles Device = "profiles"
	// Detours walk round constraints that only say yes or no.
	Detours Device = "detours"
	// Abandoning leaves a descent that heads for a known basin, or cannot win.
	Abandoning Device = "abandoning"
	// Closing ends a descent that stands still by frames alone.
	Closing Device = "closing"
	// CloudModels steers a cloud's draws by regressions.
	CloudModels Device = "cloud-models"
)
