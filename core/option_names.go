package core

import (
	"fmt"
	"slices"
	"strings"
)

// otherNames lists what other solvers call each option. They are suggested and never accepted,
// since their meanings differ in detail.
var otherNames = map[string][]string{
	"maxfev":          {"maxfun", "maxeval", "maxfevals", "max_nfev", "max_evals", "max_evaluations", "max_bb_eval", "f_calls_limit", "budget", "n_calls", "n_trials"},
	"maxiter":         {"max_iterations", "iterations", "niter"},
	"maxtime":         {"timeout", "time_limit", "max_seconds"},
	"f_target":        {"target", "stopval"},
	"feasibility_tol": {"catol", "ctol", "constraint_tol", "constr_viol_tol"},
	"initial_radius":  {"rhobeg", "initial_tr_radius", "radius_init", "initial_step", "sigma0"},
	"final_radius":    {"tol", "tolerance", "xtol", "xatol", "xtol_rel", "xtol_abs", "ftol", "fatol", "rhoend", "final_tr_radius", "radius_final"},
	"x_scale":         {"scale", "scaling", "typical_x"},
	"seed":            {"random_state", "random_seed", "rng"},
	"batch_size":      {"n_jobs", "workers", "n_workers", "num_workers", "threads", "processes", "popsize"},
	"journal":         {"checkpoint", "cache_file", "history_file", "resume"},
	"disp":            {"verbose", "verbosity", "display", "iprint", "print_level", "show_trace"},
	"integrality":     {"integer", "integers", "discrete"},
	"granularity":     {"steps", "resolution"},
	"global_search":   {"global", "restarts", "multistart", "seek_global_minimum"},
	"categorical":     {"categories", "category", "nominal", "unordered"},
	"log_scale":       {"log", "logarithmic", "log_uniform"},
	"stochastic":      {"noisy", "objfun_has_noise"},
}

// lettersPerSlip is how many letters of a name allow one edit before another name is no longer near.
const lettersPerSlip = 3

func findOption(name string) (option, error) {
	if i := slices.IndexFunc(options, func(o option) bool { return o.Name == name }); i >= 0 {
		return options[i], nil
	}
	if nearest := nearestName(strings.ToLower(name)); nearest != "" {
		return option{}, fmt.Errorf("%w %q; the nearest name is %q", ErrUnknownOption, name, nearest)
	}
	return option{}, fmt.Errorf("%w %q", ErrUnknownOption, name)
}

// nearestName gives the option that the name stands for or misspells, or "".
func nearestName(name string) (nearest string) {
	least := len(name)/lettersPerSlip + 1
	for _, option := range options {
		if slices.Contains(otherNames[option.Name], name) {
			return option.Name
		}
		if distance := editDistance(option.Name, name); distance < least {
			nearest, least = option.Name, distance
		}
	}
	return nearest
}

func editDistance(a, b string) int {
	row := make([]int, len(a)+1)
	for i := range row {
		row[i] = i
	}
	for j := range len(b) {
		diagonal := row[0]
		row[0]++
		for i := range len(a) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[i+1] = row[i+1], min(diagonal, row[i]+1, row[i+1]+1)
		}
	}
	return row[len(a)]
}
