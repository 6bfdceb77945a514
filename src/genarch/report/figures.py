"""Plots as images inside the page, in one style and with the same bytes on every run."""

import base64
import io

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# Okabe and Ito's colours stay distinct for colour-blind readers.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PURPLE, SKY, YELLOW, GREY = "#cc79a7", "#56b4e9", "#f0e442", "#8a9199"
PALETTE = [BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW, GREY]
_PIXELS_PER_INCH = 96
_SHARPNESS = 1.5

matplotlib.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 10,
        "font.size": 9,
        "legend.frameon": False,
        "text.parse_math": False,  # a `$` in a user's name is text
    }
)


def new_figure(width: float = 10, height: float = 3) -> Figure:
    """Sizes are in inches; the page is 10 wide."""
    return Figure(figsize=(width, height), layout="constrained")


def embed(figure: Figure, description: str) -> Markup:
    png = io.BytesIO()
    figure.savefig(
        png, format="png", dpi=_PIXELS_PER_INCH * _SHARPNESS, metadata={"Software": None}
    )
    return Markup('<img src="data:image/png;base64,{}" alt="{}" width="{}">').format(
        base64.b64encode(png.getvalue()).decode(),
        description,
        round(figure.get_figwidth() * _PIXELS_PER_INCH),
    )
