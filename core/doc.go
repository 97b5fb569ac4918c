// Package core minimises f(x) subject to bounds, linear constraints and nonlinear constraints,
// without derivatives, by the filter and bent-frame method of Dennis, Price and Coope, with
// a search on quadratic models. f may be a sum of squared residuals, or several objectives. Variables
// may lie on a grid or in a list, or be choices without an order.
//
// [Minimize] runs a whole solve on Go functions. A [Solver] hands out points and takes values
// instead, for callers that evaluate in parallel or in another language.
package core
