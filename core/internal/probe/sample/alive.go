package sample

import "fdfs/core/internal/eval"

// So many draws may be needed to find a few new points on a small grid.
const mostDraws = 100

// CheckAlive reports whether the functions still give values. Failures alone cannot tell an edge
// from a simulator that has died, so the last word must be a value, as long as there are new points
// to ask. Draw gives a point near those that had one.
func CheckAlive(scope *eval.Scope, hasValue func(*eval.Point) bool, draw func(try int) []float64) bool {
	known := len(scope.History())
	for try := 0; ; try++ {
		switch history := scope.History(); {
		case hasValue(history[len(history)-1]):
			return true
		case len(history) >= known+eval.LostStreak:
			return false
		case try == mostDraws:
			return true
		}
		scope.Evaluate(draw(try))
	}
}
