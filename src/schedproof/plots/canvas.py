"""What every picture shares: the shades, literal text, and exact values on a float axis.

Meaning is carried by lightness and shape, never by hue alone: a coloured job is named too.
"""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias, TypedDict

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.font_manager import fontManager
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

from schedproof.display.wording import brief, printable
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, describe

LIGHT, LIGHTER, DARK, INK, GREY = "#a8cbe6", "#d3e4f4", "#123c73", "#111111", "#8c8c8c"
ACCENT, WASH = "#c24e00", "#fdf0d0"
WIDTH_INCHES = 10.0
FONT_POINTS = 8.5
OUTLINE_POINTS = 1.8

Box: TypeAlias = tuple[float, float, float, float]  # left, right, top and bottom

_WIDE_FONTS = ("Noto Sans CJK SC", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")


class Literal(TypedDict):
    parse_math: bool
    usetex: bool
    fontfamily: list[str]


@cache
def literal() -> Literal:
    """Return the text properties that keep a name such as $x_1$ from being read as a formula."""
    installed = {font.name for font in fontManager.ttflist}
    families = ["sans-serif", *(name for name in _WIDE_FONTS if name in installed)]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


class Scale:
    """Places exact values from `low` to `high` on an axis, however large or close they are."""

    def __init__(self, low: Number, high: Number) -> None:
        self.low, self.high = low, high if high > low else low + 1
        span = Fraction(self.high - low)
        self.origin = low if abs(Fraction(low)) > span * 10**6 else 0
        digits = (span.numerator.bit_length() - span.denominator.bit_length()) * 30103 // 100000
        self.power = digits if abs(digits) > 15 else 0
        self._unit = Fraction(10) ** self.power if self.power else 1
        reach = 10**5 * (self.high - low)  # a steep line that leaves the picture keeps its slope
        self._least, self._most = low - reach, self.high + reach
        self.span = self(self.high) - self(low)

    def __call__(self, value: Number) -> float:
        """Return a value's place. One far out of sight is drawn nearer, and still out of sight."""
        return float((min(max(value, self._least), self._most) - self.origin) / self._unit)

    def limits(self, margin: float = 0.015) -> tuple[float, float]:
        return self(self.low) - margin * self.span, self(self.high) + margin * self.span

    def label(self, quantity: str) -> str:
        shifted = f"{quantity} - {brief(self.origin)}" if self.origin else quantity
        return f"{shifted}, in units of 1e{self.power}" if self.power else shifted


def instance_of(answer: Answer, instance: Instance | None) -> Instance | None:
    """Return the instance given, or else the one that the answer remembers."""
    if not isinstance(answer, Answer):
        raise InputError(f"expected an Answer, found {describe(answer)}")
    if not isinstance(instance, Instance | None):
        raise InputError(f"instance: expected an Instance, found {describe(instance)}")
    return answer.instance if instance is None else instance


def axes_or_new(
    ax: Axes | None, height_inches: float = 4.5, width_inches: float = WIDTH_INCHES
) -> Axes:
    """Return the caller's axes, or new ones in a figure that pyplot will show."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(width_inches, height_inches), layout="constrained").subplots()
    elif not isinstance(ax, Axes):
        raise InputError(f"ax: expected Matplotlib axes, found {describe(ax)}")
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=FONT_POINTS)
    return ax


def letters_across(ax: Axes) -> float:
    """Estimate how many letters fit side by side in the axes."""
    return ax.bbox.width / ax.figure.dpi * 72 / (0.6 * FONT_POINTS)


def set_time_axis(ax: Axes, time: Scale) -> None:
    ax.set_xlim(*time.limits())
    ax.xaxis.set_major_formatter("{x:.13g}")
    ax.locator_params(axis="x", nbins=10 if abs(time(time.high)) < 1e8 else 5)
    ax.set_xlabel(time.label("time"), fontsize=FONT_POINTS)
    ax.grid(axis="x", color="#e4e4e4", linewidth=0.6)
    ax.set_axisbelow(True)


def set_height_axis(ax: Axes, height: Scale, quantity: str) -> None:
    ax.set_ylim(*height.limits(0.04))
    ax.yaxis.set_major_formatter("{x:.13g}")
    ax.set_ylabel(height.label(quantity), fontsize=FONT_POINTS)


def set_rows(ax: Axes, ticks: dict[float, str], height: float) -> None:
    """Name rows that run from 0 at the top to `height`."""
    ax.set_yticks(list(ticks), list(ticks.values()), **literal())
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(height + 0.1, -0.2)


def set_titles(ax: Axes, title: str, detail: str = "") -> None:
    """Put a bold line above the axes, and under it a few lines of smaller text."""
    width = max(20, int(letters_across(ax) * 1.1))
    lines = textwrap.wrap(printable(detail[:2000]), width, max_lines=4, placeholder=" …")
    pad = 8 + len(lines) * FONT_POINTS * 1.3
    room, title = int(width * 0.7), printable(title)
    parts = title.rsplit("  —  ", 1) if len(title) > room else [title]
    title = "\n".join(textwrap.fill(part, room, break_on_hyphens=False) for part in parts)
    ax.set_title(title, loc="left", fontsize=11, fontweight="bold", pad=pad, **literal())
    ax.annotate(
        "\n".join(lines),
        (0, 1),
        (0, 5),
        xycoords="axes fraction",
        textcoords="offset points",
        va="bottom",
        fontsize=FONT_POINTS,
        **literal(),
    )
    _without_tex(ax)


def _without_tex(artist: Artist) -> None:
    """The user's settings may send all text to LaTeX, which may be missing and reads it as code."""
    for words in artist.findobj(Text):
        words.set_usetex(False)


def set_legend(ax: Axes, entries: dict[str, Artist]) -> None:
    """Put the legend under the axes, where it hides nothing."""
    if entries:
        rows = 1 + int(sum(len(entry) + 6 for entry in entries) / (1.1 * letters_across(ax)))
        below = ax.transAxes + ScaledTranslation(0, -0.42, ax.figure.dpi_scale_trans)
        ax.legend(
            list(entries.values()),
            list(entries),
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=-(-len(entries) // rows),
            frameon=False,
            fontsize=FONT_POINTS,
        )
    _without_tex(ax)


def draw_boxes(
    ax: Axes, boxes: Iterable[Box], shades: Sequence[str], edges: bool, name: str
) -> None:
    """Draw rectangles as one collection, whose `gid` is `name`."""
    corners = [
        [(left, top), (right, top), (right, bottom), (left, bottom)]
        for left, right, top, bottom in boxes
    ]
    if corners:
        collection = PolyCollection(
            corners,
            facecolors=shades,
            edgecolors=["white" if shade == DARK else INK for shade in shades] if edges else "face",
            linewidths=0.6 if edges else 0.2,
            zorder=3,
            gid=name,
        )
        ax.add_collection(collection, autolim=False)


def outline_boxes(ax: Axes, boxes: Sequence[Box]) -> None:
    """Draw a heavy line around the certificate's pieces, where their colours are taken."""
    if boxes:
        draw_boxes(ax, boxes, ["none"], True, "outlines")
        ax.collections[-1].set(linewidth=OUTLINE_POINTS, zorder=3.2)


def write_inside(ax: Axes, box: Box, name: str, letter_width: float, dark: bool) -> None:
    """Write a printable name in a box, if it fits."""
    left, right, top, bottom = box
    if right - left >= (len(name) + 0.3) * letter_width:
        ax.text(
            (left + right) / 2,
            (top + bottom) / 2,
            name,
            ha="center",
            va="center_baseline",
            color="white" if dark else INK,
            fontsize=FONT_POINTS,
            clip_on=True,
            in_layout=False,
            zorder=5,
            **literal(),
        )
