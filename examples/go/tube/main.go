// Command tube trades the mass of a cantilever tube against its sag, on four goroutines that never wait for
// each other. Its material is a choice, its wall comes from a stock list, and only carbon has a fibre angle.
//
//	go run ./examples/go/tube
package main

import (
	"fmt"
	"log"
	"math"

	"fdfs/core"
)

// The indexes of the variables.
const (
	material = iota
	wall
	diameter
	angle
)

// The values of the choice.
const (
	steel = iota
	aluminium
	carbon
)

var walls = []float64{1, 1.5, 2, 3, 4, 6}

// simulate gives the mass in kg and the sag in mm, and the stress as a share of the strength.
func simulate(x []float64) core.Values {
	const length, load = 1000, 200
	turn := x[angle] * math.Pi / 180
	m := []struct{ stiffness, density, strength float64 }{
		steel:     {210e3, 7.85, 235},
		aluminium: {70e3, 2.7, 240},
		carbon:    {10e3 + 130e3*math.Pow(math.Cos(turn), 4), 1.6, 100 + 400*math.Sin(2*turn)},
	}[int(x[material])]
	inertia := math.Pi / 64 * (math.Pow(x[diameter], 4) - math.Pow(x[diameter]-2*x[wall], 4))
	mass := m.density * math.Pi * x[wall] * (x[diameter] - x[wall]) * length / 1e6
	sag := load * length * length * length / (3 * m.stiffness * inertia)
	return core.Values{Objectives: []float64{mass, sag}, C: []float64{load * length * x[diameter] / (2 * inertia * m.strength)}}
}

func solve() (core.Result, error) {
	solver, err := core.NewSolver(core.Problem{
		X0: []float64{steel, 2, 40, 20}, Lower: []float64{steel, 1, 15, 0}, Upper: []float64{carbon, 6, 60, 45},
		Objectives: 2, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 1}}, Combined: true,
	}, core.Options{
		Categorical: []bool{true, false, false, false}, LogScale: []bool{false, false, true, false},
		Values:     [][]float64{nil, walls, nil, nil},
		Conditions: []core.Condition{{Variable: angle, Choice: material, Values: []float64{carbon}}},
		BatchSize:  4, Asynchronous: true, MaxEvaluations: 150,
	})
	if err != nil {
		return core.Result{}, err
	}
	defer solver.Close()
	err = run(solver)
	return solver.Result(), err
}

// run starts a goroutine for each request that is new, and asks again after each answer.
func run(solver *core.Solver) error {
	type answer struct {
		id     int
		values core.Values
	}
	answers, running := make(chan answer), map[int]bool{}
	for {
		requests, err := solver.Ask()
		if err != nil {
			return err
		}
		for _, request := range requests {
			if !running[request.ID] {
				running[request.ID] = true
				go func() { answers <- answer{request.ID, simulate(request.X)} }()
			}
		}
		if len(running) == 0 {
			return nil
		}
		next := <-answers
		delete(running, next.id)
		if err := solver.Tell(next.id, next.values); err != nil {
			return err
		}
	}
}

func main() {
	result, err := solve()
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Front {
		name := []string{"steel", "aluminium", "carbon"}[int(p.X[material])]
		fmt.Printf("%.3f kg sags %.3f mm: %s, wall %g\n", p.Objectives[0], p.Objectives[1], name, p.X[wall])
	}
}
