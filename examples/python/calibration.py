"""Calibrates a differential equation to data, and plots the fit: python calibration.py [PICTURE]

The model is Lotka and Volterra's of prey and predator. The data are the Hudson's Bay Company's counts of snowshoe hare
and lynx pelts from 1900 to 1920, in thousands.
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

import fdfs

Vector = NDArray[np.float64]

YEARS = np.arange(1900.0, 1921.0)
HARES = "30.0 47.2 70.2 77.4 36.3 20.6 18.1 21.4 22.0 25.4 27.1 40.3 57.0 76.6 52.3 19.5 11.2 7.6 14.6 16.2 24.7"
LYNX = "4.0 6.1 9.8 35.2 59.4 41.7 19.0 13.0 8.3 9.1 7.4 8.0 12.3 19.5 45.7 51.1 29.7 15.8 9.7 10.1 8.6"
PELTS = np.array([HARES.split(), LYNX.split()], float)
START = {"hare births": 0.6, "predation": 0.03, "lynx deaths": 0.7, "lynx births": 0.02, "hares": 30, "lynx": 4}


def populations(parameters: Vector, years: Vector) -> Vector:
    """Gives a row of hares and a row of lynx, or NaN if the integration fails."""
    hare_births, predation, lynx_deaths, lynx_births, *in_1900 = parameters

    def growth(year: float, animals: Vector) -> Vector:
        hares, lynx = animals
        return np.array([hares * (hare_births - predation * lynx), lynx * (lynx_births * hares - lynx_deaths)])

    # The integrator's error looks like noise to the solver, so keep it small.
    solution = solve_ivp(growth, (years[0], years[-1]), in_1900, "DOP853", years, rtol=1e-9, atol=1e-9)
    return solution.y if solution.success else np.full((2, years.size), np.nan)


def residuals(parameters: Vector) -> Vector:
    return np.ravel(populations(parameters, YEARS) - PELTS)


def draw(fit: fdfs.LeastSquaresResult) -> Figure:
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    axes, years = figure.subplots(), np.linspace(YEARS[0], YEARS[-1], 400)
    curves = zip(PELTS, populations(fit.history.x[0], years), populations(fit.x, years), strict=True)
    for name, colour, (data, start, fitted) in zip(("hares", "lynx"), ("C0", "C3"), curves, strict=True):
        axes.plot(YEARS, data, "o", color=colour, label=f"{name}: data")
        axes.plot(years, start, ":", color=colour, alpha=0.6, label="start")
        axes.plot(years, fitted, color=colour, label="fit")
    axes.set(xlabel="year", xticks=YEARS[::5], ylabel="thousands of pelts")
    figure.legend(loc="outside right center", frameon=False)
    return figure


if __name__ == "__main__":
    fit = fdfs.least_squares(residuals, list(START.values()), bounds=(0, np.inf))
    print(fit.message)
    print(f"cost {fit.cost:.2f} after {fit.nfev} simulations")
    for name, value, error in zip(START, fit.x, fit.stderr, strict=True):
        print(f"{name:>12} {value:8.4g} +- {error:.2g}")
    draw(fit).savefig(sys.argv[1] if len(sys.argv) > 1 else "calibration.png")
