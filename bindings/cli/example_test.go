//go:build linux

package main_test

import (
	"os"
	"regexp"
	"testing"
)

func TestTheAmplifierExample(t *testing.T) {
	need(t, "ngspice")
	u := newUser(t)
	for _, name := range []string{"amplifier.toml", "amplifier.cir"} {
		u.write(name, string(must(os.ReadFile("../../examples/cli/"+name))))
	}
	r := u.solve(0, "amplifier.toml")
	value := func(name string) float64 { return r.Outputs[name].(float64) }
	// Three limits and the bound on w_out fix the four variables.
	u.near([]float64{value("gain"), value("bandwidth"), value("phase_margin"), r.Variables["w_out"]}, 0.01, 85, 30, 60, 100)
	u.near([]float64{*r.Fun}, 20, 1794)
	if r.Nfev > 50 {
		t.Errorf("it stopped after %d evaluations", r.Nfev)
	}
	// These slopes were found by solving again with each limit moved a little. The manual promises a fifth.
	for limit, slope := range map[string]float64{"w_out": -33, "gain": 129, "bandwidth": 192, "phase_margin": 242} {
		u.near([]float64{u.slope(r, limit) / slope}, 0.2, 1)
	}
}

func TestTheManualShowsTheExample(t *testing.T) {
	manual := string(must(os.ReadFile("../../docs/cli.md")))
	shown := regexp.MustCompile("(?s)```toml\n(.*?)```").FindStringSubmatch(manual)[1]
	if example := string(must(os.ReadFile("../../examples/cli/amplifier.toml"))); shown != example {
		t.Errorf("docs/cli.md shows\n%s\nand the example is\n%s", shown, example)
	}
}
