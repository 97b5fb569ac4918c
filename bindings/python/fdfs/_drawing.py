"""What all pictures share."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BEST, VIOLATION, FRAME, POINT = "#1f5fa8", "#c8402f", "#2a8a5a", "#a0a0a0"
FLOOR = 1e-8  # the default feasibility_tol; below it, the axes that must show zero are linear


def new_figure(width: float, height: float) -> "Figure":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("fdfs.plot needs matplotlib: pip install matplotlib") from error
    return pyplot.figure(figsize=(width, height), layout="constrained")


def plain(name: object) -> str:
    """matplotlib would read what stands between two dollar signs as a formula."""
    return str(getattr(name, "__name__", name)).replace("$", r"\$")
