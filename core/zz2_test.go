package core_test

import (
	"fdfs/core"
	"fmt"
	"gonum.org/v1/gonum/mat"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestZY(t *testing.T) {
	tally := map[string]int{}
	for seed := range 400 {
		R := rand.New(rand.NewPCG(uint64(seed), 9))
		n := 1 + R.IntN(7)
		k := 1 + R.IntN(30)
		q := n
		if R.IntN(4) == 0 && n > 1 {
			q = n - 1
		}
		A := mat.NewDense(k, q, nil)
		y := make([]float64, k)
		u := make([]float64, n)
		x0 := make([]float64, n)
		lo, up := make([]float64, n), make([]float64, n)
		mis := []float64{0, 1e-6, 0.05, 0.3}[R.IntN(4)]
		for i := range k {
			s := 0.0
			for j := range q {
				A.Set(i, j, R.NormFloat64()/2)
				s += A.At(i, j)
			}
			y[i] = s + 0.3*math.Sin(s) + mis*R.NormFloat64()
		}
		for j := range n {
			u[j] = math.Pow(10, float64(R.IntN(9)-4))
			x0[j] = u[j] * (0.5 + R.Float64())
			lo[j], up[j] = math.Inf(-1), math.Inf(1)
			if R.IntN(8) == 0 && (q == n || j > 0 && j < n-1) {
				lo[j] = 1.2 * u[j]
			}
		}
		z := func(x []float64) []float64 {
			v := make([]float64, n)
			for j := range n {
				v[j] = x[j] / u[j]
			}
			if q < n {
				v[0] *= v[n-1]
			}
			return v[:q]
		}
		f := func(x, r []float64) {
			v := z(x)
			for i := range k {
				s := 0.0
				for j := range q {
					s += A.At(i, j) * v[j]
				}
				r[i] = s + 0.3*math.Sin(s) - y[i]
			}
		}
		o := core.Options{Seed: seed}
		kind := R.IntN(8)
		switch kind {
		case 0:
			o.BatchSize = 5
		case 1:
			o.NoModelSearch = true
		case 2:
			tg := float64(k)*mis*mis + 1e-9
			o.Target = &tg
		case 3:
			o.FinalRadius = 1e-3
		case 4:
			o.FinalRadius = 1e-11
		case 5:
			o.GlobalSearch = true
			o.MaxEvaluations = 400
		}
		r, err := core.Minimize(core.Problem{X0: x0, Lower: lo, Upper: up, Residuals: k}, core.Functions{Residuals: f}, o)
		if err != nil {
			fmt.Println(seed, err)
			continue
		}
		if !r.Status.Success() {
			tally["unsuccessful"]++
			continue
		}
		var free []int
		for j := range q {
			if !r.Active[j] {
				free = append(free, j)
			}
		}
		if len(free) == 0 || k <= len(free) {
			tally["no dof"]++
			if slices.ContainsFunc(r.Fit.StdErr, func(v float64) bool { return !math.IsNaN(v) }) {
				fmt.Println(seed, "number without dof", kind, r.Fit.StdErr)
			}
			continue
		}
		J := mat.NewDense(k, len(free), nil)
		v := z(r.X)
		for i := range k {
			s := 0.0
			for j := range q {
				s += A.At(i, j) * v[j]
			}
			for c, j := range free {
				J.Set(i, c, A.At(i, j)*(1+0.3*math.Cos(s)))
			}
		}
		var C mat.Dense
		C.Mul(J.T(), J)
		C.Inverse(&C)
		verdict := "ok"
		for c, j := range free {
			if q < n && j == 0 {
				if !r.Fit.Undetermined[0] || !r.Fit.Undetermined[n-1] {
					verdict = "missed-nan"
					if !math.IsNaN(r.Fit.StdErr[0]) {
						verdict = "MISSED"
					}
				}
				continue
			}
			want := u[j] * math.Sqrt(C.At(c, c)*r.F/float64(k-len(free)))
			switch g := r.Fit.StdErr[j]; {
			case r.Fit.Undetermined[j]:
				verdict = "FALSE-UND"
			case math.IsNaN(g):
				verdict = "nan"
			case math.Abs(g-want) > 0.02*want:
				verdict = "WRONG"
			}
		}
		tally[fmt.Sprint(verdict)]++
		if verdict != "ok" {
			fmt.Println(seed, verdict, "kind", kind, "n", n, q, "k", k, "mis", mis, r.Status, r.Evaluations, r.Fit.Undetermined)
		}
	}
	fmt.Println(tally)
}
