//go:build linux

package main_test

import (
	"slices"
	"strings"
	"testing"
)

func TestANomadBlackBoxRunsUnchanged(t *testing.T) {
	top := newUser(t)
	u := top.in("my problèm")
	// It finds its data from the problem's folder, and does not quote its argument.
	u.write("box/bb.sh", "#!/bin/sh\nexec simulator $(cat flags.txt) $1\n")
	u.write("flags.txt", "-style bare")
	u.write("x0.txt", "3\n-1\n")
	u.write("param.txt", "\ufeffDimension 2\r\nBB_EXE box/bb.sh\r\nBB_OUTPUT_TYPE OBJ PB\r\nx0 x0.txt\r\nLOWER_BOUND * -5\r\n"+
		"MAX_BB_EVAL 200\r\nDISPLAY_STATS BBE ( SOL ) OBJ\r\nDIRECTION_TYPE ORTHO 2N\r\n")
	r := top.solve(0, "my problèm/param.txt")
	u.near(r.X, 1e-4, 0.5, 1.5)
	u.expect(r.stderr, "does not use DISPLAY_STATS, DIRECTION_TYPE")
	if strings.Count(r.stderr, "fdfs: ") != 1 || r.Outputs["c1"].(float64) > 1e-13 {
		t.Errorf("%+v", r)
	}
	page, _ := u.run(0, "report", "param.txt", "-o", "-")
	u.expect(page, "<b>x0</b>")
}

func TestNomadWithAProgramForEachOutput(t *testing.T) {
	u := newUser(t)
	u.write("param.txt", "DIMENSION 2\nBB_EXE '$simulator $-style $c' '$simulator $-style $f'\nBB_OUTPUT_TYPE EB OBJ\nX0 * 0\n")
	u.near(u.solve(0, "param.txt").X, 1e-4, 0.5, 1.5)
}

func TestNomadsMarkOfFailure(t *testing.T) {
	u := newUser(t)
	u.write("bb", "#!/bin/sh\necho 1e+20 0.5\n")
	u.write("param.txt", "DIMENSION 1\nBB_EXE bb\nBB_OUTPUT_TYPE OBJ PB\nX0 ( 0 )\nMAX_BB_EVAL 1\n")
	u.expect(u.solve(1, "param.txt").stderr, "f is 1e+20")
	u.expect(u.read("param.fdfs/journal.csv"), ",nan,0.5,")
}

// box gives a parameter file for the simulator's usual problem, with a script as its black box.
func (u *user) box(script, lines string) {
	u.write("bb", script+"\n")
	u.write("param.txt", "DIMENSION 2\nBB_EXE bb\nBB_OUTPUT_TYPE OBJ PB\nX0 ( 3 -1 )\n"+lines)
}

const plainBox = "#!/bin/sh\nsimulator -calls calls -style bare \"$1\""

func TestWhatNomadMakesOfAFile(t *testing.T) {
	for name, c := range map[string]struct {
		script, old, new string
		want             []float64
	}{
		"a fixed variable":       {plainBox, "X0", "FIXED_VARIABLE 0\nX0", []float64{3, -1}},
		"an equality":            {plainBox + " | awk '{ printf \"%s %.17g\\n\", $1, $2 - 2 }'", "PB", "EQPB", []float64{1.5, 2.5}},
		"a remark":               {plainBox + "\necho done in 3 s", "", "", []float64{0.5, 1.5}},
		"minus infinity":         {plainBox + " | awk '{ print $1, ($2 < 1.5 ? \"-inf\" : $2) }'", "", "", []float64{1, 2}},
		"no first line":          {"simulator -style bare \"$1\"", "", "", []float64{0.5, 1.5}},
		"the environment":        {"#!/bin/sh\nsimulator -style \"$STYLE\" \"$1\"", "BB_EXE bb", `BB_EXE "$STYLE=bare bb"`, []float64{0.5, 1.5}},
		"a file for the outputs": {plainBox + " > \"$1.output\"; echo 7 8", "X0", "BB_REDIRECTION no\nX0", []float64{0.5, 1.5}},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.box(c.script, "")
			u.edit("param.txt", c.old, c.new)
			r := u.solve(0, "param.txt")
			u.near(append(r.X, float64(r.Nfail)), 1e-3, append(c.want, 0)...)
		})
	}
}

func TestNomadsWaysToStop(t *testing.T) {
	u := newUser(t)
	u.box(plainBox, "MAX_EVAL 4")
	u.expectAllPaidOnce(u.solve(1, "param.txt"))
	u.near([]float64{float64(len(u.lines("calls")))}, 0, 4)

	u.box(plainBox, "STOP_IF_FEASIBLE yes")
	u.edit("param.txt", "( 3 -1 )", "( 3 3 )")
	r := u.solve(0, "param.txt", "--fresh")
	for i, row := range u.exported("param.txt") {
		if (row["status"] == "feasible") != (i == r.Total-1) {
			t.Errorf("evaluation %d of %d is %v", i+1, r.Total, row)
		}
	}
}

func TestNomadStartsFromItsCache(t *testing.T) {
	u := newUser(t)
	u.box(plainBox, "")
	u.edit("param.txt", "X0 ( 3 -1 )", "CACHE_FILE cache.txt\nFIXED_VARIABLE 1")
	_, stderr := u.run(2, "run", "param.txt")
	u.expect(stderr, "the cache has no point to start from")
	const cache = "CACHE_HITS 0\nBB_OUTPUT_TYPE OBJ PB\n( 1 2 ) BB_EVAL_OK ( 0 1 )\n( 0 0.5 ) BB_EVAL_OK ( 3.25 -1.5 )\n( 0 0 ) BB_EVAL_OK ( 5 -2 )\n"
	u.write("cache.txt", cache)
	u.near(u.solve(0, "param.txt").X, 1e-4, 1, 0.5)
	if slices.Contains(u.lines("calls"), "0 0.5") || u.read("cache.txt") != cache {
		t.Errorf("the start was evaluated again, or the cache has changed")
	}
}

func TestASeriesOfNomadsFilesSharesItsEvaluations(t *testing.T) {
	u := newUser(t)
	u.box(plainBox, "CACHE_FILE cache.txt\nFIXED_VARIABLE 0 0")
	u.write("second.txt", "DIMENSION 2\nBB_EXE bb\nBB_OUTPUT_TYPE OBJ PB\nCACHE_FILE cache.txt\nFIXED_VARIABLE 1\n")
	u.edit("param.txt", "X0", "UPPER_BOUND 1 1\nX0")
	before := u.solve(0, "param.txt")
	r := u.solve(0, "second.txt")
	u.near(append(before.X, r.X...), 1e-4, 0, 1, 1, 1)
	r.Total += before.Total
	u.expectAllPaidOnce(r)

	u.write("bb", u.read("bb")+"# mended\n")
	_, stderr := u.run(2, "run", "second.txt", "--fresh")
	u.expect(stderr, "the cache has no point")
}

func TestNomadsOutputsKeepTheirPlaces(t *testing.T) {
	u := newUser(t)
	u.box(plainBox+" | awk '{ printf \"%.17g %s\\n\", $1 - 2, $2 }'", "")
	u.solve(0, "param.txt")
	u.edit("param.txt", "OBJ PB", "PB OBJ")
	r := u.solve(0, "param.txt")
	u.near(append(r.X, *r.Fun), 1e-3, 0, 1, -1)
	u.expectAllPaidOnce(r)
}

func TestABoxMayNeedTheCurrentFolder(t *testing.T) {
	u := newUser(t)
	u.in("cfg").box("#!/bin/sh\necho \"$PWD\" >> \"$(dirname \"$0\")/places\"\nflags=$(cat ./data.txt) && simulator $flags \"$1\"", "")
	u.write("data.txt", "-style bare")
	u.run(0, "check", "cfg/param.txt")
	u.solve(1, "cfg/param.txt", "--maxfev", "3")
	r := u.solve(0, "cfg/param.txt")
	u.near(append(r.X, float64(r.Nfail)), 1e-4, 0.5, 1.5, 0)
	// The check and the first evaluation try the file's folder first.
	if tried := strings.Count(u.read("cfg/places"), "/cfg\n"); tried != 2 {
		t.Errorf("it ran %d times beside the file", tried)
	}
}
