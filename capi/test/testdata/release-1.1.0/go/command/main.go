// Command command uses every subcommand, flag, JSON key and exit code of the command fdfs 1.1.0, and
// resumes the run folder that it wrote. Of that folder it reads only the journal as 1.1.0 left it,
// since a later release may arrange the folder anew.
package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	stored                          = "stored/study"
	success, unsuccessful, badInput = 0, 1, 2
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func expect(holds bool, about any) {
	if !holds {
		log.Panicf("wrong: %+v", about)
	}
}

func near(got []float64, tolerance float64, want ...float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

// A study is a copy of the stored one, and so has been moved from where it was made.
type study string

func newStudy() study {
	folder := must(filepath.Abs(must(os.MkdirTemp(".", "study"))))
	must(0, os.CopyFS(folder, os.DirFS(stored)))
	return study(folder)
}

func (s study) path(name string) string { return filepath.Join(string(s), name) }

func (s study) read(name string) string { return string(must(os.ReadFile(s.path(name)))) }

func (s study) edit(name, old, replacement string) {
	expect(strings.Contains(s.read(name), old), old)
	must(0, os.WriteFile(s.path(name), []byte(strings.Replace(s.read(name), old, replacement, 1)), 0o600))
}

// fdfs gives stdout.
func (s study) fdfs(code int, arguments string) string {
	var complaints strings.Builder
	command := exec.Command("fdfs", strings.Fields(arguments)...)
	command.Dir, command.Stderr = string(s), &complaints
	output, err := command.Output()
	if command.ProcessState.ExitCode() != code {
		log.Panicf("fdfs %s: %v, and not the code %d\n%s%s", arguments, err, code, output, &complaints)
	}
	return string(output)
}

type result struct {
	X, Residuals, Stderr []float64
	Fun, Maxcv           float64
	Success              bool
	Status, Nfev, Nfail  int
	StatusName           string `json:"status_name"`
	Message, Folder      string
	Names                []string
	Variables            map[string]float64
	Outputs              map[string]any
	Active               map[string]string
	Covariance           [][]float64
	Undetermined         []bool
	Solutions            []struct{ X []float64 }
	FunEstimate          *float64 `json:"fun_estimate"`
	FunStderr            *float64 `json:"fun_stderr"`
}

func (s study) run(code int, arguments string) (r result) {
	output := []byte(s.fdfs(code, "run --json "+arguments))
	var keys map[string]any
	must(0, json.Unmarshal(output, &keys))
	for key := range strings.FieldsSeq("x names variables fun success status status_name message nfev nfail outputs maxcv active") {
		_, found := keys[key]
		expect(found, key)
	}
	must(0, json.Unmarshal(output, &r))
	expect(r.Success == (code == success) && r.Message != "", r)
	return r
}

func numbers(words []string) (values []float64) {
	for _, word := range words {
		values = append(values, must(strconv.ParseFloat(word, 64)))
	}
	return values
}

// calls gives the points at which the simulator has run in this copy.
func (s study) calls() (points [][]float64) {
	text, err := os.ReadFile(s.path("calls.txt"))
	expect(err == nil || os.IsNotExist(err), err)
	for line := range strings.Lines(string(text)) {
		points = append(points, numbers(strings.Fields(line)))
	}
	return points
}

// recorded gives a, b, the negative of the area, and the diagonal of each stored evaluation.
func recorded() (records [][]float64) {
	reader := csv.NewReader(strings.NewReader(study(stored).read("problem.fdfs/journal.csv")))
	reader.Comment = '#'
	for _, row := range must(reader.ReadAll())[1:] {
		records = append(records, numbers(row[2:6]))
	}
	return records
}

func (s study) repeats() bool {
	return slices.ContainsFunc(recorded(), func(record []float64) bool {
		return slices.ContainsFunc(s.calls(), func(x []float64) bool { return slices.Equal(x, record[:2]) })
	})
}

func checkAnswer(r result) {
	expect(r.Status == 0 && r.StatusName == "converged" && near(r.X, 1e-3, 3, 4) && math.Abs(r.Fun-12) <= 1e-2, r)
	expect(slices.Equal(r.Names, []string{"a", "b"}) && r.Variables["b"] == r.X[1] && r.Maxcv <= 1e-8 && r.Nfev > 0, r)
	expect(r.Outputs["area"] == r.Fun && math.Abs(r.Outputs["perimeter"].(float64)-14) <= 1e-2, r)
	expect(r.Active["a"] == "upper" && r.Active["diagonal"] == "upper", r)
}

// opensWhole starts from each stored point, which must not be evaluated, and then asks for the best of them.
func opensWhole() {
	for _, record := range recorded() {
		s := newStudy()
		s.edit("problem.toml", "a = { start = 2,", fmt.Sprintf("a = { start = %v,", record[0]))
		s.edit("problem.toml", "b = { start = 3,", fmt.Sprintf("b = { start = %v,", record[1]))
		s.edit("problem.toml", "maxfev = 1000", "maxiter = 1")
		s.run(unsuccessful, "")
		expect(!s.repeats(), record)
	}

	best := []float64{0, 0, 0, 0}
	for _, record := range recorded() {
		if record[3] <= 5 && record[2] < best[2] {
			best = record
		}
	}
	s := newStudy()
	expect(strings.Contains(s.fdfs(success, "report -o -"), "diagonal"), "the report")
	r := s.run(unsuccessful, "--maxfev 1")
	expect(r.Status == 5 && r.StatusName == "out_of_evaluations" && len(s.calls()) == 0, r)
	expect(slices.Equal(r.X, best[:2]) && r.Fun == -best[2] && r.Outputs["diagonal"] == best[3], r)
	expect(r.Outputs["perimeter"] == 2*(best[0]+best[1]), r)
	expect(strings.Contains(string(must(os.ReadFile(filepath.Join(r.Folder, "fdfs-stdout.txt")))), "area = "), r)
}

func resumes() {
	for _, flags := range []string{"", "problem.toml --workers 2 --seed 3 --quiet"} {
		s := newStudy()
		checkAnswer(s.run(success, flags))
		checkAnswer(s.run(success, flags))
		calls := slices.SortedFunc(slices.Values(s.calls()), slices.Compare)
		expect(len(calls) > 0 && len(slices.CompactFunc(calls, slices.Equal)) == len(calls) && !s.repeats(), s.calls())
		s.fdfs(success, "report problem.toml --output page.html")
		expect(strings.Contains(s.read("page.html"), "diagonal"), "the report")
	}
}

func seesChanges() {
	s := newStudy()
	s.edit("model.awk", "# Notes", "# It notes")
	s.fdfs(badInput, "run")
	expect(len(s.calls()) == 0, s.calls())
	checkAnswer(s.run(success, "--trust-journal"))
	expect(!s.repeats(), s.calls())
	checkAnswer(s.run(success, "--fresh"))
	expect(s.repeats(), "a fresh run pays for the start again")
}

func options() {
	s := newStudy()
	checkAnswer(s.run(success, "-q -j 2 --journal other.csv --maxfev 1000 --maxiter 1000 --maxtime 600 --f-target 13 "+
		"--feasibility-tol 1e-8 --initial-radius 0.2 --final-radius 1e-6 --x-scale 2,3 --model-search=true --noise 0 "+
		"--constraint-noise 0 --seed 1 --batch-size 2 --disp"))
	r := s.run(success, "--f_target 11")
	expect(r.Status == 1 && r.Fun >= 11, r)
	s.fdfs(badInput, "run --no-such-flag")
	s.fdfs(badInput, "run missing.toml")
}

func fits() {
	s := newStudy()
	r := s.run(success, "fit.toml")
	expect(near(r.X, 1e-3, 1.06, 1.97) && math.Abs(r.Fun-0.091) <= 1e-5 && near(r.Residuals, 1e-2, -0.04, 0.13, -0.2, 0.17, -0.06), r)
	expect(near(r.Stderr, 1e-3, 0.134907, 0.055076) && near(r.Covariance[0], 1e-4, 0.0182, -0.006067), r)
	expect(slices.Equal(r.Undetermined, []bool{false, false}) && r.Nfail == 0, r)
	r = s.run(success, "fit.toml --fresh --global-search --maxfev 200")
	expect(near(r.Solutions[0].X, 1e-3, 1.06, 1.97), r)
	r = s.run(success, "fit.toml --fresh --stochastic --maxfev 200")
	expect(math.Abs(*r.FunEstimate-0.091) <= 1e-3 && *r.FunStderr >= 0, r)
	s.edit("fit.toml", "a = { start = 1,", "a = { integer = true, start = 1,")
	s.edit("fit.toml", "b = { start = 1,", "b = { step = 0.25, start = 1,")
	r = s.run(success, "fit.toml --fresh")
	expect(near(r.X, 0, 1, 2), r)
}

func starts() {
	s := newStudy()
	expect(strings.HasPrefix(s.fdfs(success, "--version"), "fdfs "), "the version")
	expect(strings.Contains(s.fdfs(success, "check"), "diagonal") && len(s.calls()) == 1, "the check")
	s.fdfs(success, "init new.toml")
	s.fdfs(success, "check new.toml")
	s.fdfs(badInput, "init new.toml")
}

func main() {
	opensWhole()
	resumes()
	seesChanges()
	options()
	fits()
	starts()
	fmt.Println("all holds")
}
