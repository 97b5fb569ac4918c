package core

// Parts is a set of the things that can be evaluated at a point.
type Parts int

// The parts. The numbers are part of the C ABI.
const (
	Objective   Parts = 1
	Constraints Parts = 2
	Jacobian    Parts = 4
)

// Request asks for values at a point.
type Request struct {
	// ID names the request in [Solver.Tell]. No two requests of a run share one.
	ID int
	X  []float64
	// Want is usually Objective|Constraints. Constraints come alone when they are cheap or kept
	// feasible, and the Jacobian always comes alone.
	Want Parts
}

// Values answer a [Request]; parts that were not wanted are ignored. NaN, an infinity, or a
// magnitude of 1e100 or more marks a value that failed, and the others are still used. A constraint
// that is so large on a side without a limit has not failed, and is met.
type Values struct {
	F float64
	// C has a value for each nonlinear constraint.
	C []float64
	// Jacobian holds the gradient of each nonlinear constraint in turn. A row with a NaN is
	// estimated instead.
	Jacobian []float64
	// Residuals takes the place of F if the problem has them. If one of them fails, or the sum of
	// their squares does, so has f.
	Residuals []float64
	// Objectives takes the place of F if the problem has several. If one of them fails, all have.
	Objectives []float64
}
