package core_test

import (
	"math"
	"math/cmplx"

	"fdfs/core"
)

// Problems from Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes" (1981). They
// are written in complex numbers, so that a complex step gives their gradients exactly.

type cvec = []complex128

type publishedProblem struct {
	name string
	// One of the two starts is the published one.
	feasible, infeasible vec
	lower, upper         vec
	linear               []core.Linear
	limits               []core.Limits
	f                    func(x cvec) complex128
	c                    func(x cvec) cvec
	optimum              float64
	// second is zero, or f at another local minimum, to which the frames alone may lead.
	second float64
	// multipliers is nil, or has the bounds', the linear and the nonlinear ones. Those of HS71 are
	// the values widely published for Ipopt's example. The others were derived from the KKT
	// conditions at the published solution, and the tests check them against the gradients.
	multipliers vec
}

func sq(z complex128) complex128 { return z * z }

const root2, root3 = math.Sqrt2, 1.7320508075688772

var nonNegative = atLeast(0)

var hockSchittkowski = []publishedProblem{{
	name: "HS7", feasible: vec{1, 0}, infeasible: vec{2, 2},
	f:      func(x cvec) complex128 { return cmplx.Log(1+sq(x[0])) - x[1] },
	c:      func(x cvec) cvec { return cvec{sq(1+sq(x[0])) + sq(x[1])} },
	limits: []core.Limits{exactly(4)}, optimum: -root3, multipliers: vec{0, 0, 0.5 / root3},
}, {
	name: "HS10", feasible: vec{0, 0}, infeasible: vec{-10, 10},
	f:      func(x cvec) complex128 { return x[0] - x[1] },
	c:      func(x cvec) cvec { return cvec{-3*sq(x[0]) + 2*x[0]*x[1] - sq(x[1]) + 1} },
	limits: []core.Limits{nonNegative}, optimum: -1, multipliers: vec{0, 0, -0.5},
}, {
	name: "HS11", feasible: vec{0, 1}, infeasible: vec{4.9, 0.1},
	f:      func(x cvec) complex128 { return sq(x[0]-5) + sq(x[1]) - 25 },
	c:      func(x cvec) cvec { return cvec{x[1] - sq(x[0])} },
	limits: []core.Limits{nonNegative}, optimum: -8.498464223,
}, {
	name: "HS12", feasible: vec{0, 0}, infeasible: vec{6, -6},
	f:      func(x cvec) complex128 { return sq(x[0])/2 + sq(x[1]) - x[0]*x[1] - 7*x[0] - 7*x[1] },
	c:      func(x cvec) cvec { return cvec{25 - 4*sq(x[0]) - sq(x[1])} },
	limits: []core.Limits{nonNegative}, optimum: -30, multipliers: vec{0, 0, -0.5},
}, {
	name: "HS24", feasible: vec{1, 0.5}, infeasible: vec{4, 3}, lower: vec{0, 0},
	f:       func(x cvec) complex128 { return (sq(x[0]-3) - 9) * sq(x[1]) * x[1] / (27 * root3) },
	linear:  []core.Linear{linearRow(nonNegative, 1/root3, -1), linearRow(nonNegative, 1, root3), linearRow(atMost(6), 1, root3)},
	optimum: -1, multipliers: vec{0, 0, -root3 / 2, 0, 0.5},
}, {
	name: "HS28", feasible: vec{-4, 1, 1}, infeasible: vec{5, 5, 5},
	f:      func(x cvec) complex128 { return sq(x[0]+x[1]) + sq(x[1]+x[2]) },
	linear: []core.Linear{linearRow(exactly(1), 1, 2, 3)}, optimum: 0,
}, {
	name: "HS29", feasible: vec{1, 1, 1}, infeasible: vec{5, 4, 3},
	f:      func(x cvec) complex128 { return -x[0] * x[1] * x[2] },
	c:      func(x cvec) cvec { return cvec{48 - sq(x[0]) - 2*sq(x[1]) - 4*sq(x[2])} },
	limits: []core.Limits{nonNegative}, optimum: -16 * root2, multipliers: vec{0, 0, 0, -1 / root2},
}, {
	name: "HS31", feasible: vec{1, 1, 1}, infeasible: vec{-2, 3, -4}, lower: vec{-10, 1, -10}, upper: vec{10, 10, 1},
	f:      func(x cvec) complex128 { return 9*sq(x[0]) + sq(x[1]) + 9*sq(x[2]) },
	c:      func(x cvec) cvec { return cvec{x[0] * x[1]} },
	limits: []core.Limits{atLeast(1)}, optimum: 6, multipliers: vec{0, 0, 0, -6},
}, {
	name: "HS34", feasible: vec{0, 1.05, 2.9}, infeasible: vec{2, 2, 2}, lower: vec{0, 0, 0}, upper: vec{100, 100, 10},
	f:      func(x cvec) complex128 { return -x[0] },
	c:      func(x cvec) cvec { return cvec{x[1] - cmplx.Exp(x[0]), x[2] - cmplx.Exp(x[1])} },
	limits: []core.Limits{nonNegative, nonNegative}, optimum: -math.Log(math.Ln10),
	multipliers: vec{0, 0, 0.1 / math.Ln10, -1 / math.Ln10, -0.1 / math.Ln10},
}, {
	name: "HS35", feasible: vec{0.5, 0.5, 0.5}, infeasible: vec{3, -1, 3}, lower: vec{0, 0, 0},
	f: func(x cvec) complex128 {
		return 9 - 8*x[0] - 6*x[1] - 4*x[2] + 2*sq(x[0]) + 2*sq(x[1]) + sq(x[2]) + 2*x[0]*(x[1]+x[2])
	},
	linear: []core.Linear{linearRow(atMost(3), 1, 1, 2)}, optimum: 1.0 / 9, multipliers: vec{0, 0, 0, 2.0 / 9},
}, {
	name: "HS37", feasible: vec{10, 10, 10}, infeasible: vec{40, 30, 20}, lower: vec{0, 0, 0}, upper: vec{42, 42, 42},
	f:      func(x cvec) complex128 { return -x[0] * x[1] * x[2] },
	linear: []core.Linear{linearRow(core.Limits{Lower: 0, Upper: 72}, 1, 2, 2)}, optimum: -3456, multipliers: vec{0, 0, 0, 144},
}, {
	name: "HS42", feasible: vec{2, 1, 1, 1}, infeasible: vec{1, 1, 1, 1},
	f:      func(x cvec) complex128 { return sq(x[0]-1) + sq(x[1]-2) + sq(x[2]-3) + sq(x[3]-4) },
	linear: []core.Linear{linearRow(exactly(2), 1, 0, 0, 0)},
	c:      func(x cvec) cvec { return cvec{sq(x[2]) + sq(x[3])} },
	limits: []core.Limits{exactly(2)}, optimum: 28 - 10*root2, multipliers: vec{0, 0, 0, 0, -2, 5/root2 - 1},
}, {
	name: "HS43", feasible: vec{0, 0, 0, 0}, infeasible: vec{3, 3, 3, 3},
	f: func(x cvec) complex128 {
		return sq(x[0]) + sq(x[1]) + 2*sq(x[2]) + sq(x[3]) - 5*x[0] - 5*x[1] - 21*x[2] + 7*x[3]
	},
	c: func(x cvec) cvec {
		return cvec{
			sq(x[0]) + sq(x[1]) + sq(x[2]) + sq(x[3]) + x[0] - x[1] + x[2] - x[3],
			sq(x[0]) + 2*sq(x[1]) + sq(x[2]) + 2*sq(x[3]) - x[0] - x[3],
			2*sq(x[0]) + sq(x[1]) + sq(x[2]) + 2*x[0] - x[1] - x[3],
		}
	},
	limits: []core.Limits{atMost(8), atMost(10), atMost(5)}, optimum: -44, multipliers: vec{0, 0, 0, 0, 1, 0, 2},
}, {
	name: "HS60", feasible: vec{root2, root2, root2}, infeasible: vec{2, 2, 2}, lower: vec{-10, -10, -10}, upper: vec{10, 10, 10},
	f:      func(x cvec) complex128 { return sq(x[0]-1) + sq(x[0]-x[1]) + sq(sq(x[1]-x[2])) },
	c:      func(x cvec) cvec { return cvec{x[0]*(1+sq(x[1])) + sq(sq(x[2]))} },
	limits: []core.Limits{exactly(4 + 3*root2)}, optimum: 0.03256820025, second: 2.189660587,
}, {
	name: "HS65", feasible: vec{0, 0, 0}, infeasible: vec{-5, 5, 0}, lower: vec{-4.5, -4.5, -5}, upper: vec{4.5, 4.5, 5},
	f:      func(x cvec) complex128 { return sq(x[0]-x[1]) + sq(x[0]+x[1]-10)/9 + sq(x[2]-5) },
	c:      func(x cvec) cvec { return cvec{sq(x[0]) + sq(x[1]) + sq(x[2])} },
	limits: []core.Limits{atMost(48)}, optimum: 0.9535288567,
}, {
	name: "HS71", feasible: vec{1, 5, 3, math.Sqrt(5)}, infeasible: vec{1, 5, 5, 1}, lower: vec{1, 1, 1, 1}, upper: vec{5, 5, 5, 5},
	f: func(x cvec) complex128 { return x[0]*x[3]*(x[0]+x[1]+x[2]) + x[2] },
	c: func(x cvec) cvec {
		return cvec{x[0] * x[1] * x[2] * x[3], sq(x[0]) + sq(x[1]) + sq(x[2]) + sq(x[3])}
	},
	limits: []core.Limits{atLeast(25), exactly(40)}, optimum: 17.0140173,
	multipliers: vec{-1.087871, 0, 0, 0, -0.5522937, 0.1614686},
}, {
	name: "HS77", feasible: vec{root2, root2, root2, root2, root2}, infeasible: vec{2, 2, 2, 2, 2},
	f: func(x cvec) complex128 {
		return sq(x[0]-1) + sq(x[0]-x[1]) + sq(x[2]-1) + sq(sq(x[3]-1)) + sq(sq(x[4]-1)*(x[4]-1))
	},
	c:      func(x cvec) cvec { return cvec{sq(x[0])*x[3] + cmplx.Sin(x[3]-x[4]), x[1] + sq(sq(x[2])*x[3])} },
	limits: []core.Limits{exactly(2 * root2), exactly(8 + root2)}, optimum: 0.24150513,
}, {
	name: "HS79", feasible: vec{root2, root2, root2, root2, root2}, infeasible: vec{2, 2, 2, 2, 2},
	f: func(x cvec) complex128 {
		return sq(x[0]-1) + sq(x[0]-x[1]) + sq(x[1]-x[2]) + sq(sq(x[2]-x[3])) + sq(sq(x[3]-x[4]))
	},
	c:      func(x cvec) cvec { return cvec{x[0] + sq(x[1]) + sq(x[2])*x[2], x[1] - sq(x[2]) + x[3], x[0] * x[4]} },
	limits: []core.Limits{exactly(2 + 3*root2), exactly(2*root2 - 2), exactly(2)}, optimum: 0.0787768209,
}, {
	name: "HS100", feasible: vec{1, 2, 0, 4, 0, 1, 1}, infeasible: vec{3, 3, 3, 3, 1, 3, 1},
	f: func(x cvec) complex128 {
		return sq(x[0]-10) + 5*sq(x[1]-12) + sq(sq(x[2])) + 3*sq(x[3]-11) + 10*sq(sq(x[4])*x[4]) +
			7*sq(x[5]) + sq(sq(x[6])) - 4*x[5]*x[6] - 10*x[5] - 8*x[6]
	},
	c: func(x cvec) cvec {
		return cvec{
			2*sq(x[0]) + 3*sq(sq(x[1])) + x[2] + 4*sq(x[3]) + 5*x[4],
			7*x[0] + 3*x[1] + 10*sq(x[2]) + x[3] - x[4],
			23*x[0] + sq(x[1]) + 6*sq(x[5]) - 8*x[6],
			4*sq(x[0]) + sq(x[1]) - 3*x[0]*x[1] + 2*sq(x[2]) + 5*x[5] - 11*x[6],
		}
	},
	limits: []core.Limits{atMost(127), atMost(282), atMost(196), atMost(0)}, optimum: 680.6300573,
}}
