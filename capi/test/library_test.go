package test

import (
	"fmt"
	"math"
	"regexp"
	"runtime"
	"testing"
	"unsafe"

	"github.com/ebitengine/purego"

	"fdfs/core"
)

// The numbers of fdfs.h, as a binding would copy them.
const (
	ok, failed, stop = 0, 1, 2

	errorInvalid, errorUnknownOption, errorTooLarge, errorState, errorJournal, errorHandle = -1, -2, -3, -4, -5, -6

	objective, constraints, simulation, jacobian = 1, 2, 3, 4
)

type (
	handle uint64
	vector = []float64
)

// The library's functions. purego passes a slice as its pointer, and a nil slice as NULL.
var (
	create          func(n int32, x0 vector, solver *handle) int32
	setBounds       func(s handle, lower, upper vector) int32
	setLinear       func(s handle, rows int32, matrix, lower, upper vector, keep []int32) int32
	setNonlinear    func(s handle, m int32, lower, upper vector, keep []int32) int32
	setKnown        func(s handle, count int32, x, f, c vector) int32
	setOption       func(s handle, name string, value float64) int32
	setOptionVector func(s handle, name []byte, count int32, values vector) int32
	setOptionText   func(s handle, name string, value []byte) int32
	setCallback     func(s handle, parts int32, callback, user uintptr) int32
	setProgress     func(s handle, progress, user uintptr) int32
	start           func(s handle, combined, hasJacobian int32) int32
	ask             func(s handle, pause, capacity int32, ids []int64, parts []int32, x vector) int32
	tell            func(s handle, id int64, parts int32, f float64, c, jacobian vector) int32
	status          func(s handle, status *int32) int32
	best            func(s handle, x vector, f *float64, c vector, violation *float64) int32
	statistic       func(s handle, name string, value *float64) int32
	multipliers     func(s handle, active []int32, multipliers vector) int32
	history         func(s handle, first, capacity int32, x, f, c, violation vector) int32
	filter          func(s handle, capacity int32, indexes []int32) int32
	iteration       func(s handle, index int32, evaluations, best *int32, f, violation, frameSize *float64, kind *int32) int32
	frame           func(s handle, index, capacity int32, indexes []int32) int32
	optionInfo      func(index int32, name, kind, defaultValue, doc **byte) int32
	statusInfo      func(index int32, status *int32, name **byte, success *int32, message **byte) int32
	stepInfo        func(kind int32, name **byte) int32
	journalHeader   func(path, name []byte, capacity int32, values vector) int32
	journalName     func(path, kind []byte, index int32, text **byte) int32
	setNames        func(s handle, kind []byte, count int32, names []*byte) int32
	checkSize       func(variables, constraints int32) int32

	setResiduals     func(s handle, k int32) int32
	tellResiduals    func(s handle, id int64, parts, k int32, residuals, c, jacobian vector) int32
	fit              func(s handle, residuals, jacobian, covariance, standardErrors vector, undetermined []int32) int32
	historyResiduals func(s handle, first, capacity int32, residuals vector) int32
	solutions        func(s handle, capacity int32, indexes []int32) int32
	descent          func(s handle, index int32) int32

	setObjectives     func(s handle, k int32) int32
	tellObjectives    func(s handle, id int64, parts, k int32, objectives, c, jacobian vector) int32
	historyObjectives func(s handle, first, capacity int32, objectives vector) int32
	front             func(s handle, capacity int32, indexes []int32) int32
	setValues         func(s handle, variable, count int32, values vector) int32
	setCondition      func(s handle, variable, choice, count int32, values vector) int32

	destroy, step, solve, stopRun, closeRun func(handle) int32
	message, fetchLog                       func(s handle, text **byte) int32
	version, lastError                      func() string
)

// purego can make few callbacks, so there is one for each signature, and user indexes these lists.
var (
	evaluateCallback, progressCallback uintptr

	evaluators []func(x, values *float64) int32
	watchers   []func(s handle, iteration int32) int32
)

// load opens the library for good: a Go runtime cannot be unloaded.
func load(path string) {
	library := must(purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL))
	for name, function := range map[string]any{
		"create": &create, "destroy": &destroy, "set_bounds": &setBounds, "set_linear": &setLinear,
		"set_nonlinear": &setNonlinear, "set_known": &setKnown, "set_option": &setOption,
		"set_option_vector": &setOptionVector, "set_option_text": &setOptionText, "set_callback": &setCallback,
		"set_progress": &setProgress, "step": &step, "solve": &solve, "start": &start, "ask": &ask, "tell": &tell,
		"stop": &stopRun, "close": &closeRun, "status": &status, "message": &message, "best": &best,
		"statistic": &statistic, "multipliers": &multipliers, "history": &history, "filter": &filter,
		"iteration": &iteration, "frame": &frame, "log": &fetchLog, "option_info": &optionInfo,
		"status_info": &statusInfo, "step_info": &stepInfo, "check_size": &checkSize, "version": &version,
		"last_error": &lastError, "journal_header": &journalHeader, "set_residuals": &setResiduals,
		"tell_residuals": &tellResiduals, "fit": &fit, "history_residuals": &historyResiduals,
		"solutions": &solutions, "descent": &descent, "set_names": &setNames, "journal_name": &journalName,
		"set_objectives": &setObjectives, "tell_objectives": &tellObjectives, "history_objectives": &historyObjectives,
		"front": &front, "set_values": &setValues, "set_condition": &setCondition,
	} {
		purego.RegisterLibFunc(function, library, "fdfs_"+name)
	}
	evaluateCallback = purego.NewCallback(func(x, values *float64, user uintptr) int32 { return evaluators[user](x, values) })
	progressCallback = purego.NewCallback(func(s handle, index int32, user uintptr) int32 { return watchers[user](s, index) })
}

func cString(text string) []byte { return append([]byte(text), 0) }

func goString(text *byte) string {
	length := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(text, length))
}

// A solver is a handle for a test, whose goroutine stays on one thread to read its texts.
type solver struct {
	*testing.T
	handle
	n, m, k int
}

func newSolver(t *testing.T, x0 ...float64) *solver {
	runtime.LockOSThread()
	s := &solver{T: t, n: len(x0)}
	t.Cleanup(func() {
		destroy(s.handle)
		runtime.UnlockOSThread()
	})
	s.check(create(int32(len(x0)), x0, &s.handle))
	return s
}

func (s *solver) check(code int32) int {
	s.Helper()
	if code < 0 {
		s.Fatalf("error %d: %s", code, lastError())
	}
	return int(code)
}

func (s *solver) on(parts int32, function func(x, values vector) int32) {
	s.Helper()
	count := map[int32]int{objective: max(s.k, 1), constraints: s.m, simulation: max(s.k, 1) + s.m, jacobian: s.m * s.n}[parts]
	evaluators = append(evaluators, func(x, values *float64) int32 {
		return function(unsafe.Slice(x, s.n), unsafe.Slice(values, count))
	})
	s.check(setCallback(s.handle, parts, evaluateCallback, uintptr(len(evaluators)-1)))
}

func (s *solver) watch(function func(handle, int32) int32) {
	watchers = append(watchers, function)
	s.check(setProgress(s.handle, progressCallback, uintptr(len(watchers)-1)))
}

func (s *solver) text(get func(handle, **byte) int32) string {
	var text *byte
	s.check(get(s.handle, &text))
	return goString(text)
}

func (s *solver) result() core.Result {
	s.Helper()
	figure := func(name string) (value float64) {
		s.check(statistic(s.handle, name, &value))
		return value
	}
	var code int32
	s.check(status(s.handle, &code))
	r := core.Result{
		X: make(vector, s.n), C: make(vector, s.m), Status: core.Status(code), Message: s.text(message),
		Evaluations: int(figure("evaluations")), Failures: int(figure("failures")),
		ObjectiveCalls: int(figure("objective_calls")), ConstraintCalls: int(figure("constraint_calls")),
		JacobianCalls: int(figure("jacobian_calls")), Iterations: int(figure("iterations")), Noise: figure("noise"),
		FEstimate: figure("f_estimate"), FStdErr: figure("f_stderr"),
	}
	if success := s.check(best(s.handle, r.X, &r.F, r.C, &r.Violation)); (success == 1) != r.Status.Success() {
		s.Errorf("fdfs_best gave %d with the status %v", success, r.Status)
	}
	active := make([]int32, s.check(multipliers(s.handle, nil, nil)))
	r.Multipliers = make(vector, len(active))
	s.check(multipliers(s.handle, active, r.Multipliers))
	for _, flag := range active {
		r.Active = append(r.Active, flag == 1)
	}
	indexes := make([]int32, s.check(solutions(s.handle, 0, nil)))
	s.check(solutions(s.handle, int32(len(indexes)), indexes))
	for _, index := range indexes {
		r.Solutions = append(r.Solutions, s.point(index))
	}
	if s.k > 0 {
		r.Residuals, r.Fit = s.fit()
	}
	return r
}

func (s *solver) point(index int32) core.Point {
	p, f, violation := core.Point{X: make(vector, s.n), C: make(vector, s.m), Residuals: make(vector, s.k)}, vector{0}, vector{0}
	s.check(history(s.handle, index, 1, p.X, f, p.C, violation))
	s.check(historyResiduals(s.handle, index, 1, p.Residuals))
	p.F, p.Violation = f[0], violation[0]
	return p
}

func (s *solver) fit() (vector, core.Fit) {
	residuals, flags := make(vector, s.k), make([]int32, s.n)
	f := core.Fit{Jacobian: make(vector, s.k*s.n), Covariance: make(vector, s.n*s.n), StdErr: make(vector, s.n)}
	f.DegreesOfFreedom = s.check(fit(s.handle, residuals, f.Jacobian, f.Covariance, f.StdErr, flags))
	for _, flag := range flags {
		f.Undetermined = append(f.Undetermined, flag == 1)
	}
	return residuals, f
}

func (s *solver) solved() core.Result {
	s.Helper()
	s.check(solve(s.handle))
	return s.result()
}

// idleAdvice is the one part of a result that depends on the clock.
var idleAdvice = regexp.MustCompile(` The \d+ workers were idle [^.]*\.`)

// same compares as text, where NaN equals NaN and an empty slice equals nil.
func same(t *testing.T, what string, got, want any) {
	t.Helper()
	text := func(value any) string { return idleAdvice.ReplaceAllString(fmt.Sprintf("%+v", value), "") }
	if got, want := text(got), text(want); got != want {
		t.Errorf("%s:\n got %s\nwant %s", what, got, want)
	}
}

// The disc problem seeks the nearest point to (2, 1) in the unit disc. The conversions keep the
// compiler from fusing operations, so that other languages compute the same bits.
var discStart = vector{0.25, -0.5}

func distance(x vector) float64 { return float64((x[0]-2)*(x[0]-2)) + float64((x[1]-1)*(x[1]-1)) }
func disc(x, c vector)          { c[0] = float64(x[0]*x[0]) + float64(x[1]*x[1]) }

func discProblem() core.Problem {
	return core.Problem{X0: discStart, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 1}}}
}

func discInGo() core.Result {
	return must(core.Minimize(discProblem(), core.Functions{Objective: distance, Constraints: disc}, core.Options{}))
}

func bareDisc(t *testing.T) *solver {
	s := newSolver(t, discStart...)
	s.m = 1
	s.check(setNonlinear(s.handle, 1, nil, vector{1}, nil))
	return s
}

func (s *solver) withDiscCallbacks() *solver {
	s.on(objective, func(x, f vector) int32 { f[0] = distance(x); return ok })
	s.on(constraints, func(x, c vector) int32 { disc(x, c); return ok })
	return s
}
