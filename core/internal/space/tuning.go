package space

// Rounding.
const (
	// epsilon is the spacing of floats at one.
	epsilon = 0x1p-52
	// boundRounding is the share of itself by which a bound that is computed in a few operations is off.
	boundRounding = 4 * epsilon
	// dependence is the distance from the span of the others within which a unit normal repeats them.
	dependence = 1e-10
	// snapShare is the share of a step's length within which an entry near zero, or near a bound, lands there exactly.
	snapShare = 1e-12
)

// Entering the region.
const (
	// metRoundings is the multiple of its rounding within which a row is met.
	metRoundings = 1e3
	// metShare is the share of a row's change over a unit step that is added to that tolerance.
	metShare = 1e-14
	// enterAttempts bounds the moves inside, each aiming twice as deep, since rounding may undo one.
	enterAttempts = 6
	// softWeight makes a squared violation outweigh the step's own length, which is left as a tie-break.
	softWeight = 1e4
	// leastViolationSteps is the number of steps to the least violation, since that tie-break holds each back a little.
	leastViolationSteps = 4
)

// The stencil.
const (
	// distinctStep is the share of its length by which a step along an axis must leave the span of the others.
	distinctStep = 0.3
	// tiedSpacings is the number of grid steps at which a grid variable that linear constraints tie to others is aimed, so
	// that rounding leaves it one.
	tiedSpacings = 1.6
)

// lesserSteps replace distinctStep, in turn, for the directions that are still missing.
var lesserSteps = []float64{0.03, 1e-7}
