"""SVG pictures of diagrams. Points are complex numbers, and lengths are in pixels."""

from dataclasses import dataclass

import numpy as np

from .._arithmetic.rings import Array
from .diagram import Diagram
from .placement import place

LABEL_SIZE, OUTPUT_SIZE, NUMBER_SIZE = 13, 16, 9
CHARACTER_WIDTH = 0.6
"""A generous width of a character, as a share of the size of its font."""
LEAST_RADIUS, LEAST_LINK, MARGIN, HEAD_LENGTH = 20, 75, 14, 10
BENDS = (0.0, 0.08, -0.08, 0.16, -0.16, 0.26, -0.26, 0.38, -0.38)
"""How far an arrow may swerve, as a share of its length."""
ARROW_COLOURS = ("#1f4e9c", "#a3321f", "#1d6b3a", "#6a3593", "#8a5a00", "#0b6a75")
SAMPLES = np.linspace(0, 1, 41)


@dataclass
class _Arrow:
    """A cubic Bezier curve from the rim of one state to that of another, and the centre of its label."""

    controls: Array
    lines: list[str]
    colour: str
    label: complex = 0j

    @property
    def points(self) -> Array:
        return _bezier(self.controls)

    @property
    def half_box(self) -> complex:
        width = CHARACTER_WIDTH * LABEL_SIZE * max(map(len, self.lines), default=0)
        return complex(width / 2 + 2, LABEL_SIZE * len(self.lines) / 2 + 1)


def _bezier(controls: Array) -> Array:
    t, s = SAMPLES, 1 - SAMPLES
    return np.asarray(controls @ np.array([s**3, 3 * s * s * t, 3 * s * t * t, t**3]))


def _curve(tail: complex, head: complex, bend: float, radius: float) -> Array:
    middle = (tail + head) / 2 + 2j * bend * (head - tail)
    first, last = (end + radius * (middle - end) / abs(middle - end) for end in (tail, head))
    return np.array([first, (first + 2 * middle) / 3, (last + 2 * middle) / 3, last])


def _route(
    tail: complex, head: complex, obstacles: Array, drawn: Array, radius: float, two_way: bool
) -> Array:
    """The straightest curve that keeps clear of other states, and does not run along other arrows."""

    def cost(bend: float) -> float:
        points = _bezier(_curve(tail, head, bend, radius))[:, None]
        clearances = np.abs(points - obstacles).min(axis=0)
        shadowed = (np.abs(points[::2] - drawn) < 7).any(axis=1).mean()
        return float(np.maximum(0, radius + 12 - clearances).sum() + 25 * shadowed + 25 * abs(bend))

    return _curve(tail, head, min((bend for bend in BENDS if bend > 0 or not two_way), key=cost), radius)


def _free_direction(centre: complex, taken: Array, radius: float, preferred: complex) -> complex:
    """The direction from a state in which there is the most room."""
    directions = preferred * np.exp(2j * np.pi * np.arange(36) / 36)
    probes = centre + directions[:, None, None] * (radius + np.array([[12], [30], [50]]))
    room = np.abs(probes - taken).min(axis=2, initial=45).sum(axis=1)
    return complex(directions[(room - 3 * np.abs(directions - preferred)).argmax()])


def _overlap(gaps: Array, half_boxes: Array | complex) -> Array:
    return np.asarray((np.abs(gaps.real) < np.real(half_boxes)) & (np.abs(gaps.imag) < np.imag(half_boxes)))


def _place_labels(arrows: list[_Arrow], fixed: list[_Arrow], centres: Array, radius: float) -> None:
    """Put each label on its own arrow, where it covers the least of anything else."""
    everything = arrows + fixed
    curves = np.array([arrow.points for arrow in everything])
    boxes = np.array([arrow.half_box for arrow in everything])
    for _ in range(2):
        for i, arrow in enumerate(arrows):
            spots = curves[i, 5:-7, None]
            labels = np.delete([other.label for other in everything], i)
            costs = 3 * np.abs(SAMPLES[5:-7] - 0.42)
            costs += 20 * _overlap(spots - labels, np.delete(boxes, i) + boxes[i]).sum(axis=1)
            costs += 40 * _overlap(spots - centres, boxes[i] + radius * (1 + 1j)).sum(axis=1)
            crossed = _overlap(spots[:, None] - np.delete(curves, i, axis=0), boxes[i] + 5 + 5j)
            arrow.label = complex(spots[(costs + 4 * crossed.any(axis=2).sum(axis=1)).argmin(), 0])


def _arrows(diagram: Diagram, centres: dict[int, complex], radius: float) -> list[_Arrow]:
    """The arrows between states, then the loops, then the arrow into the start."""
    links, loops = [], []
    taken = np.zeros(0, dtype=complex)
    colours = {state: ARROW_COLOURS[i % len(ARROW_COLOURS)] for i, state in enumerate(centres)}
    for source, target in sorted(diagram.arrows, key=lambda pair: abs(centres[pair[0]] - centres[pair[1]])):
        if source != target:
            obstacles = np.array(
                [centre for state, centre in centres.items() if state not in (source, target)]
            )
            tail, head = centres[source], centres[target]
            near = taken[np.abs(taken - (tail + head) / 2) < 0.6 * abs(head - tail)]
            controls = _route(tail, head, obstacles, near, radius, (target, source) in diagram.arrows)
            links.append(_Arrow(controls, diagram.arrows[source, target], colours[source]))
            taken = np.append(taken, links[-1].points)
    rims = np.array(list(centres.values()))[:, None] + radius * np.exp(2j * np.pi * np.arange(8) / 8)
    taken = np.append(taken, rims)
    for state, centre in centres.items():
        if (state, state) in diagram.arrows:
            direction = _free_direction(centre, taken, radius, -1j)
            reaches = np.array([radius, radius + 40, radius + 40, radius]) * np.exp(
                [-0.4j, -0.5j, 0.5j, 0.4j]
            )
            loop = _Arrow(centre + direction * reaches, diagram.arrows[state, state], colours[state])
            box = loop.half_box
            clearance = abs(direction.real) * box.real + abs(direction.imag) * box.imag
            loop.label = loop.points[len(SAMPLES) // 2] + direction * (clearance + 2)
            loops.append(loop)
            taken = np.append(taken, [*loop.points, loop.label])
    entry = centres[0] + _free_direction(centres[0], taken, radius, -1) * (radius + np.array([42, 28, 14, 0]))
    loops.append(_Arrow(entry, [], "#000000", entry[0]))
    _place_labels(links, loops, np.array(list(centres.values())), radius)
    return links + loops


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"


def _text(centre: complex, content: str, size: int, style: str = "") -> str:
    return f'<text x="{centre.real:.1f}" y="{centre.imag + 0.35 * size:.1f}" font-size="{size}"{style}>{content}</text>'


def _stroke(arrow: _Arrow) -> str:
    first, *rest, tip = arrow.controls
    back = HEAD_LENGTH * (rest[-1] - tip) / abs(rest[-1] - tip)
    head = " ".join(_point(tip + back * corner) for corner in (0, 1 + 0.35j, 1 - 0.35j))
    path = " ".join(map(_point, [*rest, tip + 0.7 * back]))
    width = 1.2 if arrow.lines else 2.5
    return (
        f'<path d="M{_point(first)} C{path}" fill="none" stroke="{arrow.colour}" stroke-width="{width}"/>'
        f'<polygon points="{head}" fill="{arrow.colour}"/>'
    )


def _label(arrow: _Arrow) -> str:
    corner, box = arrow.label - arrow.half_box, 2 * arrow.half_box
    parts = [
        f'<rect x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{box.real:.1f}" height="{box.imag:.1f}" '
        'rx="4" fill="#ffffff"/>'
    ]
    for row, line in enumerate(arrow.lines):
        centre = arrow.label + 1j * LABEL_SIZE * (row - (len(arrow.lines) - 1) / 2)
        parts.append(_text(centre, line, LABEL_SIZE, f' fill="{arrow.colour}"'))
    return "".join(parts)


def _state(diagram: Diagram, state: int, centre: complex, radius: float) -> str:
    return (
        f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius:.1f}" fill="{diagram.colours[state]}" '
        'stroke="#222222" stroke-width="1.3"/>'
        + _text(centre - 10j, str(state), NUMBER_SIZE, ' fill="#555555"')
        + _text(centre + 4j, diagram.outputs[state], OUTPUT_SIZE, ' font-weight="bold"')
    )


def write_svg(diagram: Diagram) -> str:
    """A state shows its number above its output. An arrow and its label share the colour of their source."""
    position = {state: i for i, state in enumerate(diagram.outputs)}
    radius = max(
        LEAST_RADIUS, 6 + CHARACTER_WIDTH * OUTPUT_SIZE * max(map(len, diagram.outputs.values())) / 2
    )
    longest = max(len(line) for lines in diagram.arrows.values() for line in lines)
    crowding = max(1, len(diagram.arrows) / len(position) / 3) ** 0.7
    unit = 2 * radius + crowding * (LEAST_LINK + CHARACTER_WIDTH * LABEL_SIZE * longest)
    places = unit * place(
        len(position), [(position[source], position[target]) for source, target in diagram.arrows]
    )
    centres = dict(zip(position, places.tolist(), strict=True))
    arrows = _arrows(diagram, centres, radius)

    extremes = [places + sign * radius * (1 + 1j) for sign in (1, -1)]
    extremes += [[*a.points, a.label - a.half_box, a.label + a.half_box] for a in arrows]
    points = np.concatenate(extremes)
    caption_width = CHARACTER_WIDTH * LABEL_SIZE * max(map(len, diagram.caption))
    width = max(np.ptp(points.real), caption_width) + 2 * MARGIN
    middle, top, bottom = (
        (points.real.min() + points.real.max()) / 2,
        points.imag.min() - MARGIN,
        points.imag.max(),
    )
    rows = bottom + MARGIN + 1.4 * LABEL_SIZE * (np.arange(len(diagram.caption)) + 0.5)
    left, height = middle - width / 2, rows[-1] + MARGIN - top
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" '
        'font-family="Helvetica, Arial, DejaVu Sans, sans-serif" text-anchor="middle">',
        f'<rect x="{left:.0f}" y="{top:.0f}" width="{width:.0f}" height="{height:.0f}" fill="#ffffff"/>',
        *map(_stroke, arrows),
        *(_label(arrow) for arrow in arrows if arrow.lines),
        *(_state(diagram, state, centre, radius) for state, centre in centres.items()),
        *(
            _text(complex(middle, row), line, LABEL_SIZE)
            for row, line in zip(rows, diagram.caption, strict=True)
        ),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"
