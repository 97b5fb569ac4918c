//go:build linux

package main_test

import (
	"os"
	"regexp"
	"testing"
)

func withTheExamples(t *testing.T) *user {
	need(t, "ngspice")
	u := newUser(t)
	u.copyFrom("../../examples/cli")
	return u
}

func TestTheAmplifierExample(t *testing.T) {
	u := withTheExamples(t)
	r := u.solve(0, "amplifier.toml")
	value := func(name string) float64 { return r.Outputs[name].(float64) }
	// Three limits and the bound on w_out fix the four variables.
	u.near([]float64{value("gain"), value("bandwidth"), value("phase_margin"), r.Variables["w_out"].(float64)}, 0.01, 85, 30, 60, 100)
	u.near([]float64{*r.Fun}, 20, 1794)
	if r.Nfev > 50 {
		t.Errorf("it stopped after %d evaluations", r.Nfev)
	}
	// These slopes were found by solving again with each limit moved a little. The manual promises a fifth.
	for limit, slope := range map[string]float64{"w_out": -33, "gain": 129, "bandwidth": 192, "phase_margin": 242} {
		u.near([]float64{u.slope(r, limit) / slope}, 0.2, 1)
	}
}

func TestThePreamplifierExample(t *testing.T) {
	r := withTheExamples(t).solve(anyEnding, "preamplifier.toml", "--maxfev", "150")
	// The best design with a plain emitter that is known takes 11.7 mW, and the best of all 9.41.
	if r.Variables["emitter"] != "bypassed" || r.Outputs["gain"].(float64) < 30 || r.Outputs["swing"].(float64) < 1.5 || *r.Fun > 11 || r.Nfail > 0 {
		t.Errorf("%+v", r)
	}
}

func TestTheTradeOffExample(t *testing.T) {
	r := withTheExamples(t).solve(0, "tradeoff.toml", "--maxfev", "80")
	least, most := r.Front[0].Outputs, r.Front[len(r.Front)-1].Outputs
	if len(r.Front) < 10 || least["power"] > 100 || most["bandwidth"] < 25 {
		t.Errorf("%+v", r.Front)
	}
}

func TestTheManualShowsTheExample(t *testing.T) {
	manual := string(must(os.ReadFile("../../docs/cli.md")))
	shown := regexp.MustCompile("(?s)```toml\n(.*?)```").FindStringSubmatch(manual)[1]
	if example := string(must(os.ReadFile("../../examples/cli/amplifier.toml"))); shown != example {
		t.Errorf("docs/cli.md shows\n%s\nand the example is\n%s", shown, example)
	}
}
