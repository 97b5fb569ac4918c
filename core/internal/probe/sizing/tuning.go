package sizing

const (
	// weak is the response, as a share of its function's scale, below which a size may be too small.
	weak = 0.003
	// huge is the response, as a share of its function's scale, above which a size is too large.
	huge = 1e5
	// hugeIfFarFromZero replaces huge for a start far from zero, which is suspect already.
	hugeIfFarFromZero = 300.0
	// grownResponse is the response at which a size that grows aims.
	grownResponse = 0.1
	// shrunkResponse is the response at which a size that shrinks aims.
	shrunkResponse = 10
	// smallShare is the share of the natural size below which a size may grow: a weak variable of an ordinary size is just
	// weak.
	smallShare = 0.03
	// failureShrink shortens a step that fails both ways.
	failureShrink = 0.03
	// saturationShrink shortens a step whose response may have saturated.
	saturationShrink = 0.01
	// steepestShrink bounds one correction, since high powers would make a larger one overshoot.
	steepestShrink = 1e-4
	// narrowBracket is the ratio of a large size to a small one within which no better size can be found.
	narrowBracket = 30
	// saturatedDegree is the power of the step below which a response has saturated.
	saturatedDegree = 0.6
	// curvedDegree is the power of the step above which a response is curved.
	curvedDegree = 1.5
	// steepDegree is the power of the step above which a response is steeper than a parabola.
	steepDegree = 2.5
	// levelShare is the relative difference within which two responses are level: draws of noise seldom agree so well.
	levelShare = 0.01
	// ordinary is the factor around one within which a size is trusted, since it is seldom a date or a capacitance.
	ordinary = 1e3
	// rounds bounds the corrections, of which few are needed since each is by orders of magnitude.
	rounds = 8
)
