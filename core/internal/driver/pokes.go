package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sample"
)

// poker is the means of a global search that moves the best point without a model.
type poker struct {
	*global
	sweep *sample.Sweep
}

func (p *poker) turn() {
	if p.sweep == nil {
		p.sweep = p.scatter.NewSweep()
	}
	var previous *eval.Point
	for left := p.scope.Variables() / p.scope.BatchSize; (left >= 0 || previous != nil && left > -mostExtensions) && p.hasRoom(p.reserve()); left-- {
		from := p.scope.Best()
		p.scope.Evaluate(p.batch(previous)...)
		previous = nil
		if p.gain(from, p.scope.Best()) > 0 && device.Extension.On() {
			previous = from
		}
	}
	p.reportSearch(p.current, method.KindExtend, p.leader.FrameSize())
}

// batch draws moves from the best point. The first goes on the same way, if that was just reached from a previous one.
func (p *poker) batch(previous *eval.Point) [][]float64 {
	best, extending := p.anchor(), previous != nil
	return p.newPoints(p.scope.BatchSize, func() []float64 {
		if extending {
			extending = false
			return p.scatter.Beyond(previous.X, best, pokeExtension)
		}
		if p.random.Float64() < sweepShare {
			return p.sweep.Next(best)
		}
		return p.scatter.Near(best, shortestPoke, longestPoke)
	})
}
