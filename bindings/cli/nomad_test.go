//go:build linux

package main_test

import (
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
	if strings.Count(r.stderr, "\n") != 1 || r.Outputs["c1"].(float64) > 1e-13 {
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
