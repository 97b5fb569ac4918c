package core

import "fmt"

// Status says how a run ended. The numbers are part of the C ABI.
type Status int

// The statuses; [StatusTable] describes each.
const (
	Running          Status = -1
	Converged        Status = 0
	TargetReached    Status = 1
	NoiseFloor       Status = 2
	Stopped          Status = 3
	Infeasible       Status = 4
	OutOfEvaluations Status = 5
	OutOfIterations  Status = 6
	OutOfTime        Status = 7
	Unbounded        Status = 8
	NothingEvaluated Status = 9
	InternalError    Status = 10
	Stalled          Status = 11
	FrontFound       Status = 12
)

// StatusInfo describes one status, for generators of bindings and reference pages.
type StatusInfo struct {
	Status  Status
	Name    string
	Success bool
	Message string
}

const andRunAgain = " and run again: with the same journal, or with the history as known points, no evaluation is repeated."

var statuses = []StatusInfo{
	{Running, "running", false, "The run has not ended."},
	{Converged, "converged", true,
		"Converged: the point is feasible and a frame of the final size holds nothing better."},
	{TargetReached, "target_reached", true, "A feasible point reached f_target."},
	{NoiseFloor, "noise_floor", true,
		"Converged to the noise floor: the point is feasible and a frame holds nothing better by more than the noise."},
	{Stopped, "stopped", false, "Stopped by the user."},
	{Infeasible, "infeasible", false,
		"Locally infeasible: the violation cannot be reduced from here. Try another start, or raise feasibility_tol."},
	{OutOfEvaluations, "out_of_evaluations", false, "Out of evaluations. Raise maxfev" + andRunAgain},
	{OutOfIterations, "out_of_iterations", false, "Out of iterations. Raise maxiter" + andRunAgain},
	{OutOfTime, "out_of_time", false, "Out of time. Raise maxtime" + andRunAgain},
	{Unbounded, "unbounded", false, "Unbounded: f keeps falling as x grows without limit. Add bounds or constraints."},
	{NothingEvaluated, "nothing_evaluated", false,
		"No point could be evaluated: f or a constraint failed wherever it was tried. Check the functions, try another start, or change initial_radius."},
	{InternalError, "internal_error", false, "A defect in fdfs ended the run. The best point so far is returned."},
	{Stalled, "stalled", false, "Stalled: the run can neither move nor show that the point is a minimum."},
	{FrontFound, "front_found", true, "Found a front: its points are feasible, and no evaluated point beats them. It may have gaps, and better points may exist."},
}

// StatusTable lists every status.
func StatusTable() []StatusInfo { return append([]StatusInfo(nil), statuses...) }

func (s Status) info() StatusInfo {
	for _, info := range statuses {
		if info.Status == s {
			return info
		}
	}
	return StatusInfo{Status: s, Name: fmt.Sprintf("status(%d)", int(s))}
}

// String gives the status's name, such as "out_of_time".
func (s Status) String() string { return s.info().Name }

// Success reports whether the status vouches for a feasible point with a finite f.
func (s Status) Success() bool { return s.info().Success }
