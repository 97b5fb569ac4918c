package average

import (
	"cmp"
	"math"

	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// gauge finds the length over which f bends by a few times its noise, along one variable.
type gauge struct {
	scope     *eval.Scope
	local     *space.Local
	direction []float64
	// ahead and behind are the room on each side, as far as the limits and the failures leave it.
	ahead, behind float64
	// mean is f's at the centre, and noise its level there.
	mean, noise float64
}

func (a *Average) newGauge(place *site, i int) *gauge {
	local := a.scope.Region.At(place.point.X, a.Unit)
	g := &gauge{scope: a.scope, local: local, direction: ellipsoid.Along(local, i), mean: place.mean(0), noise: a.sites.level(0)}
	farthest := farthestSpans * max(a.Spans[i], math.Abs(place.point.X[i])) / a.Unit[i]
	g.ahead, g.behind = farthest, farthest
	for _, row := range local.Rows {
		switch rate := row.Dot(g.direction); {
		case row.Lower == row.Upper:
		case rate > 0:
			g.ahead, g.behind = min(g.ahead, row.Upper/rate), min(g.behind, -row.Lower/rate)
		case rate < 0:
			g.ahead, g.behind = min(g.ahead, row.Lower/rate), min(g.behind, -row.Upper/rate)
		}
	}
	return g
}

// reading is what two points on a line show, in standard deviations.
type reading struct {
	length float64
	// change is the greater of theirs, and bend the part of that which no slope explains.
	change, bend float64
}

// wanted is the length at which a parabola would rise as wanted, if that is shorter. One that has had to grow
// counts its slope too.
func (r reading) wanted(grown bool) float64 {
	rise := r.bend
	if grown {
		rise = r.change
	}
	return r.length * min(math.Sqrt(wantedBend/rise), 1)
}

// measure returns the length that suits the variable, which is the first unless f shows otherwise.
// It gives up when the run has made so many evaluations.
func (g *gauge) measure(first float64, limit int) (length float64, finished bool) {
	short, long, stride := 0.0, math.Inf(1), firstStride
	length = first
	for range mostReadings {
		room := max(g.ahead, g.behind)
		switch {
		case room <= max(short, g.local.Resolution()):
			return first, true // f has no more to show
		case long < narrowBracket*short:
			return short, true
		case g.scope.Spent()+2*triesPerPoint > limit:
			return first, false
		}
		r, complete := g.read(min(length, room))
		switch bracketed := !math.IsInf(long, 1); {
		case !complete:
			continue
		case r.bend > greatestBend:
			long, length = r.length, min(r.wanted(false), r.length/stride)
		case r.change < leastAnswer:
			short, length = r.length, r.length*stride
		case short == 0 && !bracketed:
			return first, true
		default:
			return r.wanted(!bracketed), true
		}
		if short > 0 && !math.IsInf(long, 1) {
			length = math.Sqrt(short * long)
		}
		stride = min(stride*firstStride, greatestStride)
	}
	return cmp.Or(short, first), true
}

// read takes a point on each side, or two on the side that has room. One that fails takes room from its side.
func (g *gauge) read(length float64) (r reading, complete bool) {
	far, other := length, -min(length, g.behind)
	if g.behind > g.ahead {
		far, other = -length, min(length, g.ahead)
	}
	if math.Abs(other) < length/2 {
		other = far / 2
	}
	r, complete = reading{length: length}, true
	positions, slopes := []float64{far, other}, make([]float64, 2)
	for j, p := range g.scope.Evaluate(g.at(far), g.at(other)) {
		for try := 1; try < triesPerPoint && math.IsNaN(g.change(p)); try++ {
			positions[j] *= retryShare
			p = g.scope.Evaluate(g.at(positions[j]))[0]
		}
		switch change := g.change(p); {
		case !math.IsNaN(change):
			slopes[j], r.change = change/positions[j], max(r.change, math.Abs(change))
		case positions[j] > 0:
			g.ahead, complete = min(g.ahead, failureShare*positions[j]), false
		default:
			g.behind, complete = min(g.behind, -failureShare*positions[j]), false
		}
	}
	r.bend = math.Abs((slopes[0]-slopes[1])/(positions[0]-positions[1])) * length * length
	return r, complete
}

func (g *gauge) at(position float64) []float64 {
	return g.local.Point(dense.Scaled(position, g.direction))
}

func (g *gauge) change(p *eval.Point) float64 {
	return (g.scope.Classifier.Value(p, 0) - g.mean) / g.noise
}
