// Package device names the optional parts of the algorithm, so that an ablation can show what each
// is worth. All are on in every ordinary build.
package device

// Device is one part of the algorithm.
type Device string

// The devices.
const (
	// Bending bends the frames by (13); without it they stay as (9) makes them.
	Bending Device = "bending"
	// Extension goes twice as far along a successful frame direction.
	Extension Device = "extension"
	// Sizing tests each variable's size against the first values.
	Sizing Device = "sizing"
	// PriorChoice lets each function choose by likelihood how far from quadratic it is.
	PriorChoice Device = "prior-choice"
	// DiagonalPrior offers the prior of a mostly diagonal Hessian.
	DiagonalPrior Device = "diagonal-prior"
	// Bends offers models the terms of a curved valley.
	Bends Device = "bends"
	// Warp offers a logarithmic scale to functions that grow fast.
	Warp Device = "warp"
	// Ratios offers models the logarithms of the positive variables.
	Ratios Device = "ratios"
	// Outliers keeps values that dwarf their neighbours out of the models, and takes one that
	// recurs for a sentinel.
	Outliers Device = "outliers"
	// Units learns each variable's scale from the models.
	Units Device = "units"
	// Metric learns the directions of a valley from the models.
	Metric Device = "metric"
	// Residuals models each residual of a sum of squares.
	Residuals Device = "residuals"
	// Geometry adds a point after a failed step if a slope is uncertain.
	Geometry Device = "geometry"
	// Leniency judges a step along the constraints by the Lagrangian.
	Leniency Device = "leniency"
	// Circling shrinks the radius after a step that only returns to where the search has been.
	Circling Device = "circling"
	// FarLook asks the models for a better basin before the search comes to rest.
	FarLook Device = "far-look"
	// Runaway returns to the feasible point when the violation at the centre keeps multiplying.
	Runaway Device = "runaway"
	// Following makes a feasible point follow an infeasible centre.
	Following Device = "following"
	// LastRestoration spends the end of the budget on such a point.
	LastRestoration Device = "last-restoration"
	// GradientSearch searches a large or sparse problem by differences and secant models.
	GradientSearch Device = "gradient-search"
	// OtherHessians tries steps on BFGS matrices that begin as multiples of the identity.
	OtherHessians Device = "other-hessians"
	// Groups takes the gradients of outputs with few variables by one difference for many variables.
	Groups Device = "groups"
	// GroupCurvature takes their first Hessians likewise.
	GroupCurvature Device = "group-curvature"
	// SparseHessian fits a diagonal or sparse Hessian to the gradients of a large problem.
	SparseHessian Device = "sparse-hessian"
	// Interactions probes which entries that Hessian has.
	Interactions Device = "interactions"
	// Retry tries again beside a failed trial point before the radius shrinks.
	Retry Device = "retry"
	// Walls backs off from the constraints beyond which f fails.
	Walls Device = "walls"
	// Fence learns the edge of a failing region, or of a yes/no constraint.
	Fence Device = "fence"
	// Jumps treats the far side of a large jump of f as a failing region.
	Jumps Device = "jumps"
	// Noise measures noise and fits through it.
	Noise Device = "noise"
	// Kinks hands over to the nonsmooth search.
	Kinks Device = "kinks"
	// Smoothness tests a failed step for a kink before the nonsmooth search takes over.
	Smoothness Device = "smoothness"
	// KinkCurvature gives each piece of the nonsmooth search a Hessian.
	KinkCurvature Device = "kink-curvature"
	// KinkPatience takes no gradient after a step that the pieces predicted.
	KinkPatience Device = "kink-patience"
	// KinkShape narrows the trust region of the nonsmooth search across the kinks that surprise it.
	KinkShape Device = "kink-shape"
)

// Off holds the devices that an ablation or a test has switched off.
var Off = map[Device]bool{}

// On reports whether the device is in use.
func (d Device) On() bool { return !Off[d] }
