package tomlfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fdfs/core"
)

const sample = `command = ["sim", "{{b}}", "{{a}}"]
timeout = 5
[variables]
b = { start = 1, lower = 0 }
[variables.a]
lower = 0
upper = 4
[outputs]
f.goal = "minimize"
c = { upper = 0 }
[linear]
total = { sum = { a = 2 }, equals = 1 }
[options]
maxfev = 10
`

func TestVariablesKeepTheOrderOfTheFile(t *testing.T) {
	p, err := Read("p.toml", sample+"integrality = [false, true]\n")
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(p.Names(), p.Variables[1].Start, p.Variables[0].Step, p.Variables[1].Step, p.Linear[0].Coefficients, p.Options.MaxEvaluations)
	if want := "[b a] 2 0 1 [0 2] 10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEveryOptionOfTheEngineIsTaken(t *testing.T) {
	values := map[string]string{"integer": "2", "number": "0.5", "flag": "true", "vector": "[1]", "text": "'j.csv'"}
	// These need another problem than the sample, and say so.
	refused := map[string]string{"f_worst": "several outputs with a goal", "categorical": "choices = ", "log_scale": "has no logarithm"}
	for _, option := range core.OptionTable() {
		_, err := Read("p.toml", strings.Replace(sample, "maxfev = 10", option.Name+" = "+values[option.Kind], 1))
		if (err != nil) != (refused[option.Name] != "") || !strings.Contains(fmt.Sprint(err), refused[option.Name]) {
			t.Errorf("%s: %v", option.Name, err)
		}
	}
}

func TestTheDefaultsAreTheEngines(t *testing.T) {
	defaults := map[string]string{}
	for _, option := range core.OptionTable() {
		defaults[option.Name] = option.Default
	}
	p, _ := Read("p.toml", strings.Replace(sample, "maxfev = 10", "", 1))
	front, _ := Read("p.toml", strings.NewReplacer("maxfev = 10", "", "upper = 0", "goal = 'maximize'").Replace(sample))
	if defaults["maxfev"] != "500 (n + 1), or 100 (n + 1) for a front" || p.Budget() != 1500 || front.Budget() != 300 ||
		defaults["feasibility_tol"] != "1e-8" || p.Tolerance() != 1e-8 {
		t.Errorf("the command takes %d and %g, and the engine %v", p.Budget(), p.Tolerance(), defaults)
	}
}

func TestAMistakeNamesItsPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"deck.in": "\n{{aa}}", "data.csv": "level\n1,5\n", "out.txt": ""} {
		if err := os.WriteFile(filepath.Join(".", name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range [][3]string{
		{"start", "strat", `p.toml:4: unknown key "strat"; the nearest is "start"`},
		{"upper = 4", "uper = 4", `p.toml:7: unknown key "uper"; the nearest is "upper"`},
		{"[outputs]", "[output]", `p.toml:8: unknown key "output"; the nearest is "outputs"`},
		{"maxfev", "max_fev", `p.toml:14: unknown key "max_fev"; the nearest is "maxfev"`},
		{"maxfev", "workers", "p.toml:14: workers is no key of options; move it to the top"},
		{"timeout", "seed", "p.toml:2: seed is an option of the engine"},
		{"= 10", "= 1.5", "p.toml:14: invalid argument: maxfev is 1.5"},
		{"= 10", "= true", "p.toml:14: options.maxfev must be a whole number"},
		{"= 10", "= 10\nmaxfev = 3", "p.toml:15: "},
		{"= 10", "= 10\njournal = \"C:\\Users\"", "single quotes"},
		{"= 10", "= 10\ngranularity = [1, 1, 1]", "p.toml:15: granularity has 3 values for 2 variables"},
		{"= 5", "= 1,5", "p.toml:2: "},
		{"= 5", "= -5", "p.toml:2: timeout must be above 0"},
		{"= 5", "= 5\nworkers = 1.5", "p.toml:3: workers must be a whole number"},
		{"= 5", "= 5\ntemplates = ['deck.in']", `deck.in:2: unknown placeholder "aa"; the nearest is "a"`},
		{"= 5", "= 5\ntemplates = ['deck']", "p.toml:3: cannot read deck"},
		{"= 5", "= 5\ntemplates = { deck.in = 'deck.in' }", "p.toml:3: put a file's name in quotes"},
		{"= 5", "= 5\nfiles = { '../up' = 'deck.in' }", "must lie within"},
		{"= 5", "= 5\nfiles = ['.']", "holds the problem itself"},
		{"= 5", "= 5\nstdin = 'deck.in'", "p.toml:3: stdin names"},
		{`["sim", "{{b}}", "{{a}}"]`, `"sim {{a}} {{b}}"`, "p.toml:1: command must be a list of arguments"},
		{`"{{a}}"`, `"{{a}}", ">", "out"`, "no shell"},
		{`, "{{b}}"`, "", "p.toml:4: b is never sent"},
		{"start = 1", `start = "1"`, `p.toml:4: variables.b.start must be a number, not the text "1"`},
		{"start = 1", "start = nan", "must be a number"},
		{"start = 1,", "", "p.toml:4: b needs a finite start"},
		{"start = 1", "start = 1, unit = '\xb5m'", "save the file as UTF-8"},
		{"{ start = 1, lower = 0 }", "1", "p.toml:4: variables.b must be a table"},
		{"upper = 4", "upper = -4", "p.toml:6: variables.a: the lower limit 0 exceeds"},
		{"lower = 0\n", "lower = 3.5\nstep = 3\n", "p.toml:5: a has no multiple of its step 3"},
		{"lower = 0\n", "lower = 0\nstep = 0.5\ninteger = true\n", "p.toml:7: a is an integer"},
		{"[linear]", "[[linear]]", "p.toml:11: linear must be a table"},
		{"a = 2", "A = 2", `p.toml:12: unknown variable "A"; the nearest is "a"`},
		{", equals = 1", "", "p.toml:12: linear.total needs a sum and a limit"},
		{"minimize", "minimze", `p.toml:9: unknown goal "minimze"; the nearest is "minimize"`},
		{"minimize", "ignore", "p.toml:8: there is no objective"},
		{"upper = 0", "goal = 'fit'", "p.toml:10: f and c both have a goal, and a fit cannot be traded"},
		{"upper = 0", "goal = 'maximize', worst = inf", "p.toml:10: outputs.c.worst must be finite"},
		{"upper = 0", "position = 0", "count from 1"},
		{"upper = 0", "position = 1, json = 'c'", "read in one way"},
		{"upper = 0", `pattern = 'c is \S+'`, "it has 0 groups"},
		{"upper = 0", "file = '/tmp/out'", "within the evaluation's folder"},
		{"upper = 0", "expression = '2 * ff'", `p.toml:10: the expression of c: unknown name "ff"; the nearest is "f"`},
		{"upper = 0 }", "expression = 'd' }\nd = { expression = 'c + 1' }", "it depends on itself: c uses d uses c"},
		{"upper = 0 }", "expression = 'a' }\na = {}", "a is both a variable and an output"},
		{"upper = 0", "expression = 'f', file = 'out.txt'", "one value and has no file"},
		{"upper = 0", "expression = 'f', column = 'f'", "read in one way"},
		{"= 5", "= 5\nknown = 'absent.csv'", "p.toml:3: cannot read absent.csv"},
		{"upper = 0", "data = [1]", `need goal = "fit"`},
		{`"minimize"`, "'fit'\nf.data = 'data.csv'", `data.csv:2: "1,5" is not one finite number`},
		{`"minimize"`, "'fit'\nf.data = []", "data for 0"},
		{`"minimize"`, "'fit'\nf.data = [1, 2]\nf.sigma = [1, 2, 3]", "p.toml:11: f has 2 values, and sigma for 3"},
	} {
		if _, err := Read("p.toml", strings.Replace(sample, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q for %q: got %v, want %s", c[1], c[0], err, c[2])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add(kinds)
	f.Add(sample + "[outputs.r]\ngoal = 'fit'\ndata = [1, 2]\nsigma = 2\ncount = 2\n[[variables.z]]\nx = [{ a = 1 }]\n")
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := Read("p.toml", source); err != nil && !strings.Contains(err.Error(), ":") {
			t.Errorf("%v names no place", err)
		}
	})
}
