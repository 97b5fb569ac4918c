//go:build !amd64

package dense

func combine(sum, weights, rows []float64, stride int) { combinePortably(sum, weights, rows, stride) }
