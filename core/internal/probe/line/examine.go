package line

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/noise"
)

// Kind is a probe's answer about one function.
type Kind int

// The kinds.
const (
	// Smooth means that curvature explains the miss, if there was one.
	Smooth Kind = iota
	// Noise includes rounding, ripples and other steps that are small beside the function's variation.
	Noise
	// Step is a jump that is not.
	Step
	// Kink is what remains: a miss that hardly shows on a much shorter line.
	Kink
)

// Finding is an answer with its size.
type Finding struct {
	Kind Kind
	// Size is the standard deviation of noise, or the height of a step.
	Size float64
	// Curvature is the size of the second derivative, if a parabola showed.
	Curvature float64
	// Repeatable marks the noise of a staircase or a sawtooth.
	Repeatable bool
}

// Suspect is what the asker knows of one function.
type Suspect struct {
	// Miss is the error of a prediction that is to be explained, or zero.
	Miss float64
	// Slope and Curvature are the usual ones, as far as they are known.
	Slope, Curvature float64
	// Roundoff is the error that floating point alone may cause, and Noise the level known so far.
	Roundoff, Noise float64
}

// SmoothError is the most that curvature and roundoff usually explain over a length.
func (s Suspect) SmoothError(length float64) float64 {
	return max(smoothMargin*max(s.Slope, s.Curvature)*length*length, s.Roundoff)
}

// Reach is the distance within which [Probe.Examine] places its points, for misses over a length.
func Reach(length float64) float64 { return shortShare * length }

// Examine explains each function's miss over a length, by a few points on a line that is far shorter.
func (p Probe) Examine(suspects []Suspect, length float64) []Finding {
	short := p.randomLine(Reach(length), shortZeroShare)
	var shorter [][]Profile
	confirmation := func(k, order int) Profile {
		if len(shorter) < order {
			shorter = append(shorter, p.randomLine(max(math.Pow(shorterShare, float64(order))*Reach(length), shortestLine), shorterZeroShare))
		}
		return shorter[order-1][k]
	}
	findings := make([]Finding, len(suspects))
	for k, s := range suspects {
		s.Curvature = 0
		if !short[k].explodes() {
			s.Curvature = short[k].curvature(s.Noise)
			findings[k] = p.roughness(k, s, short[k], Reach(length), confirmation)
		}
		if k == 0 && findings[k].Kind != Step {
			findings[k] = p.withRoundedResiduals(findings[k], s, short[k])
		}
		findings[k].Curvature = s.Curvature
		if findings[k].Kind == Smooth && s.Miss > s.SmoothError(length) {
			findings[k].Kind = Kink
		}
	}
	return findings
}

// roughness finds noise or a step in the profile of function k over a length, or else answers Smooth.
func (p Probe) roughness(k int, s Suspect, short Profile, length float64, confirmation func(k, order int) Profile) Finding {
	found, unexplained := Finding{Kind: Noise, Size: short.scatter(straight), Repeatable: short.constant()}, short.scatter(min(parabola, len(short.Changes)-2))
	if short.constant() {
		found.Size = p.rounding(k, s, length)
		unexplained = found.Size
	}
	if !(unexplained > max(s.Roundoff, length*s.SmoothError(length))) || p.Scope.Classifier.YesNo(k) || !device.Noise.On() {
		return Finding{}
	}
	if height, _ := short.Step(); height > 0 && !short.luckyCentre() && p.ofStep(k, height).Kind == Step {
		return Finding{Kind: Step, Size: height} // to take it for noise would hide every gain below its height
	}
	if short.constant() {
		return found
	}
	// The line may have crossed a kink, or a whole peak. Noise outlives a shorter one, and even slight noise matters to differences.
	shorter := confirmation(k, 1)
	if bend := shorter.scatter(straight); bend > survivingShare*unexplained && bend < shorterShare*floats.Norm(short.Changes, math.Inf(1)) {
		shorter = confirmation(k, 2) // a kink beside the centre could still bend the line that much
	}
	if shorter.constant() {
		if quantum := p.Scope.Classifier.Quantum(p.Centre, k); unexplained < quantum {
			found.Size = noise.OfRounding(quantum) // the rest was a parabola
		}
		found.Repeatable = true
		return found
	}
	level := shorter.scatter(straight)
	if level < max(survivingShare*unexplained, s.Roundoff) || shorter.explodes() || shorter.curvature(s.Noise) > 0 {
		return Finding{}
	}
	if level > agreeingShare*found.Size {
		level = math.Hypot(level, found.Size) / math.Sqrt2
	}
	return Finding{Kind: Noise, Size: level}
}

// randomLine samples a short one. A variable beside a bound at zero moves by at most a share of its distance from
// there, or at zero of its move, since f may follow its logarithm.
func (p Probe) randomLine(length, share float64) []Profile {
	step := p.RandomStep(length)
	move, cut := p.Local.Move(step), false
	for i, x := range p.Centre.X {
		if most := share * math.Abs(cmp.Or(x, move[i])); p.Scope.Region.OneSigned(i) && math.Abs(move[i]) > most {
			move[i], cut = math.Copysign(most, move[i]), true
		}
	}
	if cut {
		step = p.Local.Project(p.Local.StepFor(move))
	}
	return p.Along(step, unevenMultiples)
}

// Scatter is that of function k about a straight line of a length that only chance should bend.
func (p Probe) Scatter(k int, length float64) float64 {
	return p.randomLine(length, shorterZeroShare)[k].scatter(straight)
}

// rounding is the noise of a function that is constant close by: it is rounded, or if it missed, a staircase.
// Where its digits explain the one and a variable's logarithm may explain the other, it is only rounded.
func (p Probe) rounding(k int, s Suspect, length float64) float64 {
	level := noise.OfRounding(p.Quantum(k))
	if stair := p.ofStep(k, s.Miss); stair.Kind == Noise && !(p.Scope.Classifier.Quantum(p.Centre, k) > 0 && p.besideZero(length/shortShare)) {
		return max(level, stair.Size)
	}
	return level
}

// besideZero reports whether a variable is nearer to a bound at zero than a length, and not on it.
func (p Probe) besideZero(length float64) bool {
	for i, x := range p.Centre.X {
		if x != 0 && p.Scope.Region.OneSigned(i) && math.Abs(x) < length*p.Local.Unit[i] {
			return true
		}
	}
	return false
}

// ofStep tells an edge from roughness.
func (p Probe) ofStep(k int, height float64) Finding {
	if height < smallStep*p.variation(k) {
		return Finding{Kind: Noise, Size: height / 2, Repeatable: true}
	}
	return Finding{Kind: Step, Size: height}
}

// Jump decides whether function k jumps on the way from the centre to q, by one more point twice as far.
// Trend is the change that its slope explains.
func (p Probe) Jump(q *eval.Point, k int, trend float64) Finding {
	step := p.Local.Project(dense.Scaled(2, p.Local.Step(q.X)))
	beyond := p.Scope.Evaluate(p.Local.Point(step))[0]
	value := func(r *eval.Point) float64 { return p.Scope.Classifier.Value(r, k) - p.Centre.Value(k) }
	multiple := dense.Norm(step) / p.Local.Distance(q.X)
	height, at := Profile{[]float64{0, 1, multiple}, []float64{0, value(q) - trend, value(beyond) - multiple*trend}}.Step()
	if at != 1 {
		return Finding{Kind: Kink}
	}
	return p.ofStep(k, height)
}

// Cubic takes four points along a step, on both sides where there is room. For each function it answers
// Smooth, with its curvature, if that is a cubic there, and else Kink.
func (p Probe) Cubic(suspects []Suspect, step []float64) (findings []Finding, changed []bool) {
	multiples := bothSides
	if !p.hasRoom(dense.Scaled(-1, step)) {
		multiples = oneSide
	}
	for k, profile := range p.Along(step, multiples) {
		s, finding := suspects[k], Finding{Kind: Kink}
		_, offLine := profile.fit(straight)
		_, misfit := profile.fit(cubic)
		negligible := misfit <= max(negligibleMisfit*s.Miss, misfitLevels*s.Noise, cancellation*s.Roundoff)
		explained := misfit <= cubicShare*offLine && (s.Miss == 0 || misfit < survivingShare*s.Miss)
		if len(profile.Changes) > len(multiples) && (negligible || explained) {
			leading, _ := profile.fit(parabola)
			finding = Finding{Kind: Smooth, Curvature: 2 * math.Abs(leading)}
		}
		findings, changed = append(findings, finding), append(changed, floats.Norm(profile.Changes, 1) != 0)
	}
	return findings, changed
}
