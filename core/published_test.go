package core_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core"

	"gonum.org/v1/gonum/floats"
)

const complexStep = 1e-30

// at gives f and then c, with a complex step in one variable, or in none for -1.
func (p publishedProblem) at(x vec, stepped int) cvec {
	z := make(cvec, len(x))
	for i, value := range x {
		if z[i] = complex(value, 0); i == stepped {
			z[i] = complex(value, complexStep)
		}
	}
	if p.c == nil {
		return cvec{p.f(z)}
	}
	return append(cvec{p.f(z)}, p.c(z)...)
}

func (p publishedProblem) gradient(function int, x vec) vec {
	gradient := make(vec, len(x))
	for i := range x {
		gradient[i] = imag(p.at(x, i)[function]) / complexStep
	}
	return gradient
}

func (p publishedProblem) from(x0 vec) blackBox {
	return blackBox{
		x0: x0, lower: p.lower, upper: p.upper, linear: p.linear, limits: p.limits,
		f: func(x vec) float64 { return real(p.at(x, -1)[0]) },
		c: func(x vec) (c vec) {
			for _, value := range p.at(x, -1)[1:] {
				c = append(c, real(value))
			}
			return c
		},
	}
}

// linearised is a bound or constraint at one point.
type linearised struct {
	core.Limits
	value    float64
	gradient vec
}

// linearise lists the bounds, the linear and the nonlinear constraints, as Result.Multipliers does.
func (p publishedProblem) linearise(x vec) (all []linearised) {
	box := p.from(x)
	for i, value := range x {
		axis := make(vec, len(x))
		axis[i] = 1
		all = append(all, linearised{box.bound(i), value, axis})
	}
	for _, row := range p.linear {
		all = append(all, linearised{row.Limits, floats.Dot(row.Coefficients, x), row.Coefficients})
	}
	for i, value := range box.c(x) {
		all = append(all, linearised{p.limits[i], value, p.gradient(i+1, x)})
	}
	return all
}

// kkt finds, without the solver's help, the multipliers of the right signs that leave the least
// gradient of the Lagrangian at x. It gives that gradient's size relative to f's.
func (p publishedProblem) kkt(x vec) (residual float64, multipliers vec) {
	const near = 1e-4
	constraints, remainder := p.linearise(x), p.gradient(0, x)
	scale := max(1, floats.Norm(remainder, 2))
	multipliers = make(vec, len(constraints))
	for range 2000 { // coordinate descent on the least-squares problem
		for i, c := range constraints {
			length := floats.Norm(c.gradient, 2)
			next := multipliers[i] - floats.Dot(c.gradient, remainder)/(length*length)
			if next > 0 && c.Upper-c.value > near*length || next < 0 && c.value-c.Lower > near*length {
				next = 0
			}
			floats.AddScaled(remainder, next-multipliers[i], c.gradient)
			multipliers[i] = next
		}
	}
	return floats.Norm(remainder, 2) / scale, multipliers
}

func (p publishedProblem) wantSolved(r *auditedRun) {
	r.t.Helper()
	want := p.optimum
	if r.options.NoModelSearch && p.second != 0 && r.F > (p.optimum+p.second)/2 {
		want = p.second
	}
	r.wantStatus(core.Converged).wantF(1e-5, want)
	if residual, _ := p.kkt(r.X); !(residual <= 1e-3) {
		r.t.Errorf("the KKT residual at %v is %g", r.X, residual)
	}
}

func TestPublishedOptima(t *testing.T) {
	for _, p := range hockSchittkowski {
		for kind, x0 := range map[string]vec{"feasible": p.feasible, "infeasible": p.infeasible} {
			t.Run(p.name+"/"+kind, func(t *testing.T) {
				box := p.from(x0)
				if violation, _ := box.violation(x0, box.c(x0)); (violation < 1e-12) != (kind == "feasible") {
					t.Fatalf("the %s start has a violation of %g", kind, violation)
				}
				if residual, _ := p.kkt(x0); residual < 1e-2 && kind == "feasible" {
					t.Fatalf("the start has a KKT residual of only %g", residual)
				}
				withAndWithoutModels(t, func(t *testing.T, options core.Options) { p.wantSolved(box.minimize(t, options)) })
			})
		}
	}
}

func TestPublishedOptimaWithCheapConstraints(t *testing.T) {
	for _, p := range hockSchittkowski {
		if p.c == nil {
			continue
		}
		t.Run(p.name, func(t *testing.T) {
			box := p.from(p.infeasible)
			p.wantSolved(box.minimize(t, core.Options{CheapConstraints: true}))
			box.jacobian = func(x vec) (jacobian vec) {
				for i := range p.limits {
					jacobian = append(jacobian, p.gradient(i+1, x)...)
				}
				return jacobian
			}
			p.wantSolved(box.minimize(t, core.Options{CheapConstraints: true}))
		})
	}
}

func TestPublishedMultipliersAndActiveSets(t *testing.T) {
	agree := func(got, want float64) bool { return math.Abs(got-want) <= 1e-3*max(1, math.Abs(want)) }
	for _, p := range hockSchittkowski {
		t.Run(p.name, func(t *testing.T) {
			withAndWithoutModels(t, func(t *testing.T, options core.Options) {
				r := p.from(p.feasible).minimize(t, options)
				_, exact := p.kkt(r.X)
				if p.multipliers != nil && !slices.EqualFunc(exact, p.multipliers, agree) {
					t.Fatalf("the gradients at %v give the multipliers %v; want %v", r.X, exact, p.multipliers)
				}
				if !slices.EqualFunc(r.Multipliers, exact, agree) {
					t.Errorf("the multipliers are %v; want %v", r.Multipliers, exact)
				}
				// Every one of these problems has strict complementarity.
				var active []bool
				for i, c := range p.linearise(r.X) {
					active = append(active, exact[i] != 0 || c.Lower == c.Upper)
				}
				if !slices.Equal(r.Active, active) {
					t.Errorf("the active set is %v; want %v", r.Active, active)
				}
			})
		})
	}
}
