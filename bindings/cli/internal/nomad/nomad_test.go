package nomad

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const base = "DIMENSION 3\nBB_EXE bb.exe\n"

// inFolder makes the files that the tests name, in a folder other than the current one.
func inFolder(t *testing.T) (folder string) {
	folder = t.TempDir()
	for name, content := range map[string]string{
		"bb.exe": "", "bb2.exe": "", "my bb.exe": "", "bb.py": "", "x0.txt": "1\n2 3\n", "my points.txt": "( 1 2 3 )\n( 4 5 6 )\n", "short.txt": "1 2",
		"cache.bin": "\x00\x01", "cache.txt": "CACHE_HITS 2\nBB_OUTPUT_TYPE OBJ\n( 1 2 3 ) EVAL_OK ( 8 )\n" +
			"(  4  5  6  ) BB_EVAL_OK ( 7 ) SURROGATE_EVAL_NOT_STARTED (  )\n( 7 8 9 ) BB_EVAL_FAILED ( 1 )\n( 1 1 ) EVAL_OK ( 0 )\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestEverySpellingOfAVector(t *testing.T) {
	path := filepath.Join(inFolder(t), "param.txt")
	const free = "[1 ~0] [2 ~0] [3 ~0]"
	for lines, want := range map[string]string{
		"X0 ( 1 2 3 )":                         free,
		"x0\t(1 2 3)# a comment":               free,
		"% it's\nX0 [ 1.0 +2 3e0 ]":            free,
		"X0 x0.txt":                            free,
		"X0 'my points.txt'":                   free,
		"X0 ( 1 2 3 )\nX0 ( 4 5 6 )":           free,
		"X0 * 3\nX0 0-1 2\nX0 0 1":             free,
		"X0 0 * 3\nX0 0 0 1\nX0 1 2\nX0 1 * 9": free,
		"X0 *0\nLOWER_BOUND ( -1 - -inf )\nUPPER_BOUND ( inf 5 +INF )":                "[0 >= -1~0] [0 <= 5~0] [0 ~0]",
		"X0 * 2\nlower_bound x0.txt\nupper_bound 1-2 8\nUpper_Bound 2 9":              "[2 >= 1~0] [2 2 to 8~0] [2 3 to 8~0]",
		"X0 * 2\nLOWER_BOUND 0 1\nLOWER_BOUND * -5":                                   "[2 >= 1~0] [2 >= -5~0] [2 >= -5~0]",
		"X0 * 0\nLOWER_BOUND * 0\nX0 2 -3\nLOWER_BOUND 2 -5":                          "[0 >= 0~0] [0 >= 0~0] [-3 >= -5~0]",
		"X0 * 1\nBB_INPUT_TYPE ( R B B )\nLOWER_BOUND ( 0.5 0.5 1 )\nUPPER_BOUND 2 1": "[1 >= 0.5~0] [1 0 to 1~1] [1 = 1~1]",
		"X0 ( 1 2 3 )\nFIXED_VARIABLE 0-1":                                            "[1 = 1~0] [2 = 2~0] [3 ~0]",
		"X0 ( 1 2 3 )\nFIXED_VARIABLE 2\nFIXED_VARIABLE ( 7 - - )":                    "[7 = 7~0] [2 ~0] [3 = 3~0]",
		"X0 ( 1 - 3 )\nFIXED_VARIABLE 1 0.5":                                          "[1 ~0] [0.5 = 0.5~0] [3 ~0]",
		"CACHE_FILE cache.txt":                                                        "[4 ~0] [5 ~0] [6 ~0]",
		"CACHE_FILE cache.txt\nFIXED_VARIABLE 0 1\nFIXED_VARIABLE 2":                  "[1 = 1~0] [2 ~0] [3 = 3~0]",
		"CACHE_FILE cache.txt\nX0 * 0":                                                "[0 ~0] [0 ~0] [0 ~0]",
		"LOWER_BOUND * 0\nUPPER_BOUND * 4":                                            "[2 0 to 4~0] [2 0 to 4~0] [2 0 to 4~0]",
		"X0 * 1\nBB_INPUT_TYPE ( r I B )":                                             "[1 ~0] [1 ~1] [1 0 to 1~1]",
		"X0 * 1\nBB_INPUT_TYPE * I\nBB_INPUT_TYPE 1-2 R":                              "[1 ~1] [1 ~0] [1 ~0]",
		"X0 * 1\nGRANULARITY ( 0.5 0 - )":                                             "[1 ~0.5] [1 ~0] [1 ~0]",
		"X0 * 1\nGRANULARITY * 0.1\nGRANULARITY 2 1\nBB_INPUT_TYPE 0 I":               "[1 ~1] [1 ~0.1] [1 ~1]",
	} {
		p, err := Read(path, base+lines)
		if err != nil {
			t.Errorf("%q: %v", lines, err)
			continue
		}
		var got []string
		for _, v := range p.Variables {
			got = append(got, fmt.Sprintf("[%g %v~%g]", v.Start, v.Limits, v.Step))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gave %v, want %s", lines, got, want)
		}
	}
}

func TestEverySpellingOfTheBlackBox(t *testing.T) {
	folder := inFolder(t)
	t.Setenv("BOX_HOME", folder)
	for written, want := range map[string]string{
		`bb.exe`:                           `[["@/bb.exe"]]`,
		`.\bb.exe`:                         `[["@/bb.exe"]]`,
		`"my bb.exe"`:                      `[["@/my bb.exe"]]`,
		`'$python bb.py ' # it's Python`:   `[["python" "@/bb.py"]]`,
		`$nice $-n bb.exe`:                 `[["nice" "-n" "@/bb.exe"]]`,
		`"$./bb.exe $1 $-fid=0.5"`:         `[["@/bb.exe" "1" "-fid=0.5"]]`,
		`$BOX_HOME/bb.exe $8`:              `[["@/bb.exe" "8"]]`,
		`bb.exe bb.exe bb2.exe`:            `[["@/bb.exe"] ["@/bb2.exe"]]`,
		"bb.exe\nBB_EXE \"$python bb.py\"": `[["@/bb.exe"] ["python" "@/bb.py"]]`,
	} {
		p, err := Read(filepath.Join(folder, "param.txt"), "X0 * 0\nDIMENSION 2\nBB_OUTPUT_TYPE OBJ EB -\nBB_EXE "+written)
		if err != nil {
			t.Errorf("%s: %v", written, err)
			continue
		}
		var commands [][]string
		for _, command := range p.Program.Commands {
			var words []string
			for _, word := range command.Words {
				if word.File != "" {
					word.Source = filepath.ToSlash(strings.Replace(filepath.Clean(word.File), folder, "@", 1))
				}
				words = append(words, word.Source)
			}
			commands = append(commands, words)
		}
		if got := fmt.Sprintf("%q", commands); got != want {
			t.Errorf("%s gave %s, want %s", written, got, want)
		}
	}
}

func TestOutputsBudgetsAndTheOneNotice(t *testing.T) {
	p, err := Read("param.txt", base+"X0 * 0\nbb_output_type eb Obj NOTHING CSTR EQPB\nMAX_BB_EVAL 50\nMAX_TIME 60\n"+
		"SEED 3\nRHO 1\nMAX_EVAL 90\nH_MAX_0 1\nH_NORM L2\nBB_REDIRECTION yes\nseed 4\n")
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(p.Options.MaxEvaluations, p.Options.MaxSeconds, p.Notices)
	for _, o := range p.Outputs {
		got += fmt.Sprintf(" %s:%d:%s%v", o.Name, o.Source.Position, o.Goal, o.Limits)
	}
	const want = "50 60 [param.txt: fdfs does not use RHO, H_MAX_0, H_NORM] c1:1:<= 0 f:2:minimize extra1:3: c2:4:<= 0 c3:5:= 0"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestKeywordsThatSteerTheRun(t *testing.T) {
	path := filepath.Join(inFolder(t), "param.txt")
	for lines, want := range map[string]string{
		"MAX_EVAL 10":                           "maxfev 10,",
		"MAX_EVAL 10\nMAX_BB_EVAL 7":            "maxfev 7,",
		"MAX_BLOCK_EVAL 4\nBB_MAX_BLOCK_SIZE 3": "maxfev 12,",
		"MAX_EVAL INF":                          "maxfev 0, seed 0, workers 1, target none, 0 known, []",
		"SEED 3\nSEED 4":                        "seed 4,",
		"NB_THREADS_PARALLEL_EVAL 6":            "workers 6,",
		"F_TARGET ( -2.5 )":                     "target -2.5,",
		"STOP_IF_FEASIBLE yes\nF_TARGET 1":      "target 1e+20,",
		"STOP_IF_FEASIBLE no":                   "target none, 0 known, []",
		"SEED -1":                               "param.txt:4: fdfs cannot follow this value of SEED",
		"MAX_EVAL":                              "param.txt:4: fdfs cannot follow this value of MAX_EVAL",
		"CACHE_FILE cache.txt":                  "2 known, [" + filepath.Join(filepath.Dir(path), "cache.txt") + ":6: this line does not have 3 coordinates",
		"CACHE_FILE cache.bin":                  "is binary",
		"CACHE_FILE absent.txt":                 "writes none",
	} {
		p, err := Read(path, base+"X0 * 0\n"+lines)
		if err != nil {
			t.Errorf("%q: %v", lines, err)
			continue
		}
		target := "none"
		if p.Options.Target != nil {
			target = fmt.Sprint(*p.Options.Target)
		}
		got := fmt.Sprintf("maxfev %d, seed %d, workers %d, target %s, %d known, %v", p.Options.MaxEvaluations, p.Options.Seed, p.Workers, target, len(p.Known), p.Notices)
		if !strings.Contains(got, want) {
			t.Errorf("%q gave %s, want %s", lines, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	path := filepath.Join(inFolder(t), "param.txt")
	for line, want := range map[string]string{
		"FIXED_VARIABLE 3":                    "not within 0-2",
		"FIXED_VARIABLE 0 9\nUPPER_BOUND * 1": "fixed at 9, outside its bounds",
		"PERIODIC_VARIABLE *":                 "would change the problem",
		"BB_REDIRECTION maybe":                "takes yes or no",
		"BB_INPUT_INCLUDE_SEED yes":           "would change the problem",
		"BB_OUTPUT_TYPE PB":                   "no OBJ",
		"BB_OUTPUT_TYPE OBJ CSTRR":            `the nearest is "CSTR"`,
		"BB_INPUT_TYPE ( R C R )":             "categorical",
		"LOWER_BOUNDS * 0":                    `the nearest is "LOWER_BOUND"`,
		"XO * 0":                              `the nearest is "X0"`,
		"LOWER_BOUND ( 0 0 )":                 "has 2 values, and DIMENSION is 3",
		"LOWER_BOUND ( 0 0 0":                 "closing parenthesis",
		"LOWER_BOUND 1-3 0":                   "not within 0-2",
		"LOWER_BOUND * 0,5":                   "not a number",
		"LOWER_BOUND short.txt":               "has 2 values",
		"LOWER_BOUND absent.txt":              "cannot read",
		"GRANULARITY * -1":                    "negative",
		"MAX_BB_EVAL many":                    "not a number",
		"MAX_TIME":                            "no value",
		"BB_EXE \"$sim $< bb.py\"":            "no shell",
		"BB_EXE \"bb.exe":                     "not closed",
		"1 2 3":                               "not a keyword",
		"DIMENSION 4":                         "on line 1 already",
	} {
		_, err := Read(path, base+"X0 * 0\n"+line)
		if err == nil || !strings.Contains(err.Error(), "param.txt:4: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(base + "X0 0 ( 1 2 3 )\nLOWER_BOUND 0-1 -1\nBB_INPUT_TYPE * I\nBB_OUTPUT_TYPE OBJ EB\nGRANULARITY ''\nMAX_TIME 1")
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := Read("param.txt", source); err != nil && !strings.Contains(err.Error(), ":") {
			t.Errorf("%v names no place", err)
		}
	})
}
