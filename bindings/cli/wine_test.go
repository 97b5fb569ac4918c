//go:build linux

package main_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheWindowsBuildUnderWine(t *testing.T) {
	wine, server, compiler := need(t, "wine"), need(t, "wineserver"), need(t, "x86_64-w64-mingw32-gcc")
	top, prefix := newUser(t), t.TempDir()
	build("windows")
	// The overrides keep Wine from offering to download .NET and a browser, or making menu entries.
	environment := []string{"WINEPREFIX=" + prefix, "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", "LC_ALL=C.UTF-8"}
	tool := func(arguments ...string) {
		command := exec.Command(arguments[0], arguments[1:]...)
		command.Env = append(os.Environ(), environment...)
		if err := command.Run(); err != nil {
			t.Errorf("%v: %v", arguments, err)
		}
	}
	// A server that stays saves its start at each command. The prefix can be removed only when it has ended.
	tool(server, "--persistent")
	defer tool(server, "--wait")
	defer tool(server, "--kill")
	tool(wine, "wineboot", "--init")
	random := filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll")
	if _, err := os.Stat(random); err != nil {
		tool(compiler, "-shared", "../../capi/test/testdata/bcryptprimitives.c", "-o", random, "-ladvapi32")
	}
	top.fdfs, top.environment = []string{wine, filepath.Join(built, "fdfs.exe")}, environment

	u := top.in("starter")
	u.run(0, "init")
	u.expect(first(u.run(0, "check")), "339.29")

	u = top.in("batch files")
	u.write("my model.bat", "@echo off\r\nif \"%~1\"==\"a b & c\" echo f = %2\r\n")
	u.write("problem.toml", "command = ['my model.bat', 'a b & c', '{{x}}']\n[variables]\nx = { start = 7.25 }\n[outputs]\nf = { goal = 'minimize' }\n")
	u.expect(squeezed(first(u.run(0, "check"))), "f 7.25 minimize")
	u.write("other.toml", strings.Replace(u.read("problem.toml"), "a b & c", "%PATH%", 1))
	_, stderr := u.run(2, "check", "other.toml")
	u.expect(stderr, `would act on the "%PATH%"`)

	u = top.in("mes études")
	u.write("simulator.exe", string(must(os.ReadFile(filepath.Join(built, "simulator.exe")))))
	u.setUp(hanging+" -after 4", "workers = 2")
	u.write("problem.toml", "\ufeff"+strings.ReplaceAll(u.read("problem.toml"), "\n", "\r\n"))
	u.write("stuck", "")
	r := u.start("run", "--json")
	u.awaitHanging(1)
	u.expect(first(u.run(0, "report", "-o", "-")), "not ended")
	if len(u.windowsSimulators()) < 2 {
		t.Fatal("the test cannot see the simulators")
	}
	must(0, r.Process.Signal(os.Interrupt))
	if stopped := u.decode(r.finish(1)); stopped.StatusName != "stopped" || stopped.Nfail != 0 {
		t.Errorf("%+v", stopped)
	}
	u.await("the end of every process", func() bool { return u.windowsSimulators() == nil })

	must(0, os.Remove(u.path("stuck")))
	resumed := u.solve(0)
	u.expect(resumed.stderr, "resuming from")
	u.near(resumed.X, 1e-4, 0.5, 1.5)

	u.write("stuck", "")
	u.edit("problem.toml", "workers = 2", "timeout = 2")
	_, stderr = u.run(1, "check")
	u.expect(stderr, "timed out")
	u.await("the end of the job", func() bool { return u.windowsSimulators() == nil })
}

func first(stdout, _ string) string { return stdout }

// windowsSimulators finds them by their folder, since Windows has process IDs of its own.
func (u *user) windowsSimulators() []string {
	found := slices.DeleteFunc(must(filepath.Glob("/proc/[0-9]*")), func(process string) bool {
		folder, _ := os.Readlink(process + "/cwd")
		return !strings.HasPrefix(folder, u.path("problem.fdfs"))
	})
	return append([]string(nil), found...)
}
