package space

// Rounding.
const (
	epsilon = 0x1p-52
	// A bound that is computed in a few operations is off by this share of itself.
	boundRounding = 4 * epsilon
	// A unit normal this close to the span of the others repeats them.
	dependence = 1e-10
	// An entry of a step within this share of its length of zero, or of a bound, lands there exactly.
	snapShare = 1e-12
)

// Entering the region.
const (
	// A row is met within this many times its rounding, and this share of its change over a unit step.
	metRoundings, metShare = 1e3, 1e-14
	// Rounding may undo a move inside, so it is tried this often, each time aiming twice as deep.
	enterAttempts = 6
	// softWeight makes a squared violation outweigh the step's own length, which is left as a tie-break.
	softWeight = 1e4
	// That tie-break holds each step back a little, so the least violation takes this many.
	leastViolationSteps = 4
)

// The stencil.
const (
	// distinctStep is the share of its length by which a step along an axis must leave the span of the others.
	distinctStep = 0.3
	// A grid variable that linear constraints tie to others is aimed this many grid steps away, so that
	// rounding leaves it one.
	tiedSpacings = 1.6
)

// lesserSteps replace distinctStep, in turn, for the directions that are still missing.
var lesserSteps = []float64{0.03, 1e-7}
