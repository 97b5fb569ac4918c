package device

// The devices of the driver.
const (
	// SecondLook looks again at larger sizes before a solve of a rough function ends.
	SecondLook Device = "second-look"
	// Gauge tests for roughness where a descent stands still.
	Gauge Device = "gauge"
	// Restarts, Clouds and Pokes are the means of a global search.
	Restarts Device = "restarts"
	Clouds   Device = "clouds"
	Pokes    Device = "pokes"
	// Detours walk round constraints that only say yes or no.
	Detours Device = "detours"
	// Abandoning leaves a descent that heads for a known basin, or cannot win.
	Abandoning Device = "abandoning"
	// Closing ends a descent that stands still by frames alone.
	Closing Device = "closing"
	// CloudModels steers a cloud's draws by regressions.
	CloudModels Device = "cloud-models"
)
