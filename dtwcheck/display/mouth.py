"""Draw a side view of the mouth making a sound, with the lips from the front beside it."""

import math
from collections.abc import Sequence

from dtwcheck.display.chart_poses import CHART_POSES
from dtwcheck.display.mouth_poses import POSES, Point, Pose
from dtwcheck.errors import OptionError

MOUTH_PHONES = frozenset(POSES)
DRAWN = POSES | CHART_POSES

_AIR, _FLOW = "#f2f8fc", "#1f74b8"
_SKIN, _EDGE = "#f1d0b5", "#8a5a44"
_TONGUE, _RED = "#ec8794", "#a63a50"
_VOICE, _MOVE = "#c2570c", "#3d2a7a"
_LIP = "#d9737c"
_JAW_DROP = 32

_HEAD: list[Point] = [
    (124, -20), (110, 20), (108, 56), (86, 94), (63, 124), (64, 138), (74, 141), (82, 126),
    (112, 98), (160, 84), (225, 88), (278, 102), (301, 132), (304, 200), (304, 280), (302, 350),
    (302, 430), (372, 430), (366, 340), (378, 260), (420, 190), (430, -20),
]  # fmt: skip
_ROOF: list[Point] = [(121, 179), (136, 171), (149, 161), (170, 148), (200, 143), (232, 146)]
_VELUM_UP: list[Point] = [
    (258, 150), (278, 161), (287, 182), (296, 178), (301, 152), (298, 132), (268, 126),
]  # fmt: skip
_VELUM_DOWN: list[Point] = [
    (254, 155), (268, 174), (274, 198), (283, 194), (283, 166), (273, 143), (254, 132),
]  # fmt: skip
_NOSE_FLOOR: list[Point] = [(228, 127), (180, 124), (130, 127), (102, 137), (92, 149)]
_NOSE_AIR: list[Point] = [
    (290, 250), (294, 196), (291, 150), (266, 118), (215, 107), (160, 104), (116, 114), (91, 133),
    (72, 160),
]  # fmt: skip


def mouth_svg(phone: str) -> str:
    """An SVG image for one of DRAWN: ARPAbet with AX for the weak vowel, or a unit in IPA.

    It has no style, script or id, so a page may inline several under a strict CSP.
    """
    if phone not in DRAWN:
        raise OptionError(
            f"There is no drawing of {phone[:20]!r}. Use one of: {' '.join(sorted(DRAWN))}."
        )
    poses = DRAWN[phone]
    first, last = poses[0], poses[-1]
    parts = [
        f"<title>{_describe(poses)}</title>",
        f'<rect width="400" height="412" fill="{_AIR}"/>',
        _shape(_HEAD, _SKIN, _EDGE),
        _line([(128, 52), (140, 59), (154, 52)], _EDGE, 3),  # a closed, smiling eye
        _lower_face(first),
        _shape(_tongue_outline(first), _TONGUE, _RED),
        _teeth(first),
        _upper_mouth(first),
        _voice_box(last.voiced),
        _airflow(last),
        _movement(first, last) if last is not first else "",
        _front_views(poses),
    ]
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 412" role="img" '
        f'stroke-linecap="round" stroke-linejoin="round">{"".join(parts)}</svg>'
    )


def _describe(poses: Sequence[Pose]) -> str:
    last = poses[-1]
    air = {"stream": " Air flows out.", "puff": " A puff of air comes out.", None: ""}[last.air]
    return (
        f"The mouth from the side: {'; then '.join(pose.words for pose in poses)}."
        f"{' Air goes through the nose.' if last.nasal else air}"
        f" The voice is {'on' if last.voiced else 'off'}."
    )


def _with_jaw(pose: Pose, points: Sequence[Point]) -> list[Point]:
    """The jaw hinges near the ear, so its front moves down and a little back."""
    return [(x + 6 * pose.jaw, y + _JAW_DROP * pose.jaw) for x, y in points]


def _pout(pose: Pose) -> float:
    return pose.rounding * (15 if pose.rounding > 0 else 5)


def _upper_mouth(pose: Pose) -> str:
    out, lift = _pout(pose), 4 if pose.lips == "on teeth" else 0
    lip: list[Point] = [
        (88 - out / 3, 164), (79 - out, 180 - lift), (86 - out, 192 - lift),
        (100 - out / 3, 191 - lift), (106, 174),
    ]  # fmt: skip
    velum = _VELUM_DOWN if pose.nasal else _VELUM_UP
    return _with_lip(lip, [(114, 171), *_ROOF, *velum, *_NOSE_FLOOR])


def _lower_face(pose: Pose) -> str:
    out = _pout(pose)
    [(x, y)] = _with_jaw(pose, [(94 - out, 199 - 4 * max(pose.rounding, 0))])
    if pose.lips == "closed":
        x, y = 92, 192
    elif pose.lips == "on teeth":
        x, y = 108, 199
    lip: list[Point] = [(x + 11 + out / 2, y + 5), (x, y), (x - 11, y + 10), (x - 5, y + 24)]
    chin = _with_jaw(pose, [(101, 236), (96, 260), (110, 282), (150, 288)])
    throat: list[Point] = [
        (200, 300 + 18 * pose.jaw), (226, 345), (228, 430), (264, 430), (262, 350), (263, 312),
        (252, 285), (200, 262),
    ]  # fmt: skip
    gum = _with_jaw(pose, [(146, 238), (132, 224), (116, 224)])
    return _with_lip(lip, [*chin, *throat, *gum])


def _with_lip(lip: Sequence[Point], rest: Sequence[Point]) -> str:
    """Skin whose outline starts with a lip. The lip is tinted, and then the whole is edged."""
    outline = [*lip, *rest]
    tint = f'<path d="{_curve([rest[-1], *lip, rest[0]])}Z" fill="{_LIP}"/>'
    return _shape(outline, _SKIN, "none") + tint + _shape(outline, "none", _EDGE)


def _tongue_outline(pose: Pose) -> list[Point]:
    x, y = pose.tongue[0]
    [(floor_x, floor_y)] = _with_jaw(pose, [(146, 234)])
    under_tip = (x + 3, y + 10)
    underside = ((x + floor_x) / 2 + 10, min((y + floor_y) / 2 + 5, y + 30))
    if x < 110:  # over the bottom teeth
        under_tip, underside = (x + 9, y + 8), (138, y + 12)
    elif pose.tongue[2][1] > y + 10:  # the tip points up
        under_tip = (x - 7, y + 11)
        underside = (max(x, floor_x - 8), y + 38)
    base: list[Point] = [(263, 296), (236, 302), (190, 276 + 16 * pose.jaw), (floor_x, floor_y + 8)]
    return [*pose.tongue, *base, underside, under_tip]


def _teeth(pose: Pose) -> str:
    top: list[Point] = [(107, 168), (106, 185), (111, 199), (118, 187), (122, 170)]
    bottom = _with_jaw(pose, [(119, 199), (116, 212), (119, 229), (131, 228), (127, 212)])
    return _shape(bottom, "#fff", _EDGE) + _shape(top, "#fff", _EDGE)


def _voice_box(voiced: bool) -> str:
    """Folds that buzz, or folds held apart."""
    if not voiced:
        return _line([(264, 352), (271, 352)], _EDGE, 6) + _line([(293, 352), (300, 352)], _EDGE, 6)
    zigzag = " ".join(f"{264 + 6 * step},{359 - 14 * (step % 2)}" for step in range(7))
    ripples = [
        _line([(282 + side * far, 352 - tall), (282 + side * (far + 5), 352),
               (282 + side * far, 352 + tall)], _VOICE, 4)
        for side in (-1, 1)
        for far, tall in ((29, 11), (41, 19))
    ]  # fmt: skip
    buzz = f'<polyline points="{zigzag}" fill="none" stroke="{_VOICE}" stroke-width="4"/>'
    return buzz + "".join(ripples)


def _airflow(pose: Pose) -> str:
    if pose.nasal:
        return _arrow(_NOSE_AIR, _FLOW)
    x, y = 70 - _pout(pose), 195 + 14 * pose.jaw * (pose.lips == "apart")
    if pose.air == "stream":
        return _arrow([(x, y), (x - 11, y - 4), (x - 22, y + 3), (x - 33, y), (x - 48, y)], _FLOW)
    if pose.air == "puff":
        rays = ([(x - 4, y + 9 * tilt), (x - 42 + 6 * abs(tilt), y + 30 * tilt)]
                for tilt in (-1, 0, 1))  # fmt: skip
        return "".join(_arrow(ray, _FLOW) for ray in rays)
    return ""


def _movement(first: Pose, last: Pose) -> str:
    """Where the tongue ends up, dashed, and an arrow from the part that moves most."""
    dashed = _line(last.tongue[:-1], _MOVE, 3, 'stroke-dasharray="6 7"')
    start, end = max(
        zip(first.tongue[1:4], last.tongue[1:4], strict=True), key=lambda ends: math.dist(*ends)
    )
    reach = max(1.0, 30 / math.dist(start, end))  # long enough to read as an arrow
    tip = (start[0] + (end[0] - start[0]) * reach, start[1] + (end[1] - start[1]) * reach)
    return dashed + _arrow([start, tip], _MOVE)


def _front_views(poses: Sequence[Pose]) -> str:
    first, last = poses[0], poses[-1]
    if (first.jaw, first.rounding) == (last.jaw, last.rounding):
        return _front_view(first, 48)
    return _front_view(first, 48) + _front_view(last, 158) + _arrow([(94, 370), (113, 370)], _MOVE)


def _front_view(pose: Pose, x: float) -> str:
    wide = 24 - pose.rounding * (16 if pose.rounding > 0 else 6)
    tall = {"closed": 0.5, "on teeth": 5, "apart": 3 + 16 * pose.jaw}[pose.lips]

    def oval(across: float, down: float, fill: str, at: float = 0) -> str:
        return f'<ellipse cy="{at:.1f}" rx="{across:.1f}" ry="{down:.1f}" fill="{fill}"/>'

    parts = [
        f'<circle r="39" fill="{_SKIN}" stroke="{_EDGE}" stroke-width="2"/>',
        oval(wide + 6, tall + 8, _LIP),
        oval(wide, tall, "#4a1c28"),
    ]
    if pose.lips != "closed" and pose.rounding < 0.8:
        teeth = 6.5 if pose.lips == "on teeth" else 2.6
        parts.append(oval(wide * 0.62, teeth, "#fff", teeth - tall + 0.5))
    if pose.tongue[0][0] < 110:
        parts.append(oval(wide * 0.62, 8, "#f5a9b2", 2))
    return f'<g transform="translate({x} 370)">{"".join(parts)}</g>'


def _shape(points: Sequence[Point], fill: str, edge: str) -> str:
    around = _curve([points[-1], *points, *points[:2]])
    return f'<path d="{around}Z" fill="{fill}" stroke="{edge}" stroke-width="2"/>'


def _line(points: Sequence[Point], colour: str, width: float, more: str = "") -> str:
    along = _curve([points[0], *points, points[-1]])
    return f'<path d="{along}" fill="none" stroke="{colour}" stroke-width="{width}" {more}/>'


def _arrow(points: Sequence[Point], colour: str) -> str:
    (from_x, from_y), (x, y) = points[-2:]
    back = math.atan2(from_y - y, from_x - x)
    barbs = [(x + 10 * math.cos(back + t), y + 10 * math.sin(back + t)) for t in (-0.6, 0.6)]
    return "".join(_line(part, colour, 4) for part in (points, *([(x, y), b] for b in barbs)))


def _curve(points: Sequence[Point]) -> str:
    """A smooth path through all but the first and last points, which only steer its ends."""

    def handle(before: Point, at: Point, towards: Point) -> str:
        # Scaled to its own segment, so that a short one beside a long one does not loop.
        share = math.dist(at, towards) / 3 / math.dist(before, towards)
        x, y = (at[axis] + (towards[axis] - before[axis]) * share for axis in (0, 1))
        return f"{x:.1f} {y:.1f}"

    path = f"M{points[1][0]:.1f} {points[1][1]:.1f}"
    for a, b, c, d in zip(points, points[1:], points[2:], points[3:], strict=False):
        path += f"C{handle(a, b, c)} {handle(d, c, b)} {c[0]:.1f} {c[1]:.1f}"
    return path
