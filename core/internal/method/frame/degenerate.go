package frame

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// A cone thinner than this angle has no interior.
const thinnestCone = 1e-3

// Cone is the set of directions that lower or keep every constraint within a reach: equation (6),
// without Assumption 3.1.
type Cone struct {
	Constraints []Constraint
	Variables   int
	Reach       float64
	Check       dense.Check
}

func (c Cone) rows(rate float64) (rows []qp.Row) {
	for _, constraint := range c.Constraints {
		switch {
		case constraint.Equality:
			rows = append(rows, qp.Row{A: constraint.Normal})
		case constraint.Value >= -c.Reach:
			rows = append(rows, qp.Row{A: constraint.Normal, Lower: math.Inf(-1), Upper: rate})
		}
	}
	return rows
}

// Project returns the direction of the cone nearest to v.
func (c Cone) Project(v []float64) []float64 {
	solution, ok := qp.SolveChecked(nil, dense.Scaled(-1, v), c.rows(0), c.Check)
	if !ok {
		return make([]float64, len(v))
	}
	return solution.P
}

// Descent is w_d for dependent normals: the shortest direction that lowers every inequality at
// least at unit rate. It is nil if the cone has no interior.
func (c Cone) Descent() []float64 {
	solution, ok := qp.SolveChecked(nil, make([]float64, c.Variables), c.rows(-1), c.Check)
	if !ok || dense.Norm(solution.P) > 1/thinnestCone {
		return nil
	}
	return solution.P
}

// MarkEqualities turns the inequalities that no direction of the cone lowers into equalities, which
// gives it an interior within them. It returns their indexes.
func (c Cone) MarkEqualities() (tight []int) {
	for i, constraint := range c.Constraints {
		if !constraint.Equality && constraint.Value >= -c.Reach && dense.Norm(c.Project(dense.Scaled(-1, constraint.Normal))) < thinnestCone {
			tight = append(tight, i)
		}
	}
	for _, i := range tight {
		c.Constraints[i].Equality = true
	}
	return tight
}
