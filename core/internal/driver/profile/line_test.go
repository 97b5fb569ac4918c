package profile

import (
	"math"
	"testing"
)

// follow lets a line choose so many places from a start, and returns the least value that it has seen.
func follow(f func(float64) float64, round func(float64) float64, start float64, count int) (least float64, exhausted bool) {
	l, least := line{lower: 0, upper: 1, knots: []knot{{place: start}}}, f(start)
	for range count {
		asked := l.next()
		if math.IsNaN(asked) {
			return least, true
		}
		value := f(round(asked))
		l.add(asked, round(asked), value-least)
		l.recentre()
		if value < least {
			least = value
		}
	}
	return least, false
}

func wells(x float64) float64 { return 1 - math.Cos(50*(x-0.7)) + 4*(x-0.7)*(x-0.7) }

func TestALineFindsTheLowestOfManyWells(t *testing.T) {
	failing := func(x float64) float64 {
		if x > 0.85 {
			return math.NaN()
		}
		return wells(x)
	}
	for _, f := range []func(float64) float64{wells, failing} {
		if least, _ := follow(f, func(x float64) float64 { return x }, 0.2, 50); least > 0.01 {
			t.Errorf("the least value is %g", least)
		}
	}
}

func TestALineRunsOutOfAGrid(t *testing.T) {
	if least, exhausted := follow(wells, func(x float64) float64 { return math.Round(10*x) / 10 }, 0.2, 40); least != 0 || !exhausted {
		t.Errorf("the least value is %g, and exhausted is %t", least, exhausted)
	}
}
