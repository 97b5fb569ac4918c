package sizing

const (
	// A response, as a share of its function's scale, is weak or huge beyond these. A start far
	// from zero is suspect already, and needs less.
	weak, huge, hugeIfFarFromZero = 0.003, 1e5, 300.0
	// A correction aims at these responses.
	grownResponse, shrunkResponse = 0.1, 10
	// A size grows only if it is below this share of the natural one: a weak variable of an
	// ordinary size is just weak.
	smallShare = 0.03
	// A step shrinks by these factors if it fails both ways, and if its response may have saturated.
	failureShrink, saturationShrink = 0.03, 0.01
	// High powers would make a larger correction overshoot.
	steepestShrink = 1e-4
	// A size between a small and a large one within this factor is as good as can be found.
	narrowBracket = 30
	// A response that follows a lower power of the step has saturated, and a higher one is curved, or steep.
	saturatedDegree, curvedDegree, steepDegree = 0.6, 1.5, 2.5
	// Two responses within this share of each other are level. Draws of noise seldom agree so well.
	levelShare = 0.01
	// A size within this factor of one is seldom a date or a capacitance.
	ordinary = 1e3
	// Each round corrects by orders of magnitude, so few are needed.
	rounds = 8
)
