"""Mouth poses for the units of other languages, worked out from the IPA chart."""

from dataclasses import replace
from typing import cast

import numpy as np

from dtwcheck.display.mouth_poses import POSES, Pose, Tongue
from dtwcheck.text.ipa_chart import CHART, Consonant, Place, Vowel

_TIP_CURLED: Tongue = ((160, 158), (176, 168), (196, 190), (228, 184), (260, 206), (284, 256))
_ON_HARD_PALATE: Tongue = ((129, 201), (144, 170), (170, 149), (204, 144), (237, 180), (249, 250))
_NEAR_UVULA: Tongue = ((146, 222), (172, 210), (206, 186), (246, 166), (278, 190), (284, 250))
_ON_UVULA: Tongue = ((146, 222), (172, 208), (208, 180), (252, 153), (285, 182), (286, 250))
_IN_THROAT: Tongue = ((146, 242), (170, 237), (202, 228), (238, 217), (280, 226), (298, 262))


def _like(phone: str) -> Pose:
    return replace(POSES[phone][0], air=None)


# For each place: where the mouth closes there, and where it only narrows.
_PLACES = {
    Place.LIPS: (_like("B"), replace(_like("B"), lips="apart", words="lips almost closed")),
    Place.LIP_AND_TEETH: (_like("V"),) * 2,
    Place.TEETH: (_like("DH"),) * 2,
    Place.RIDGE: (_like("D"), _like("Z")),
    Place.BEHIND_RIDGE: (_like("JH"), _like("ZH")),
    Place.CURLED: (
        Pose(_TIP_CURLED, "tongue tip curled back to the roof of the mouth", 0.25),
        replace(_like("ER"), jaw=0.15, rounding=0, words="tongue tip curled back, not touching"),
    ),
    Place.PALATE: (
        Pose(_ON_HARD_PALATE, "middle of the tongue on the roof of the mouth", 0.14, -0.5),
        _like("Y"),
    ),
    Place.VELUM: (_like("G"), Pose(_like("UW").tongue, "back of the tongue near the roof", 0.3)),
    Place.UVULA: (
        Pose(_ON_UVULA, "back of the tongue on the very back of the roof", 0.45),
        Pose(_NEAR_UVULA, "back of the tongue near the very back of the roof", 0.45),
    ),
    Place.THROAT: (Pose(_IN_THROAT, "root of the tongue drawn into the throat", 0.7),) * 2,
    Place.GLOTTIS: (_like("HH"),) * 2,
}


def _consonant(sound: Consonant) -> tuple[Pose, ...]:
    closed, narrow = (replace(pose, voiced=sound.voiced) for pose in _PLACES[sound.place])
    if sound.manner == "affricate":
        return closed, replace(narrow, air="puff" if sound.aspirated else "stream")
    if sound.manner == "fricative":
        return (replace(narrow, air="stream"),)
    if sound.manner == "glide":
        return (replace(narrow, rounding=1) if sound.rounded else narrow,)
    if sound.place == Place.RIDGE and sound.manner in ("lateral", "tap", "trill"):
        flick = replace(_like("L"), jaw=0.3, words="tongue tip flicked against the ridge")
        return {
            "lateral": (_like("L"),),
            "tap": (flick, _like("AX")),
            "trill": (replace(flick, air="stream", words="tongue tip set flapping by the air"),),
        }[sound.manner]
    return (
        replace(closed, nasal=sound.manner == "nasal", air="puff" if sound.aspirated else None),
    )


def _vowel(sound: Vowel) -> tuple[Pose, ...]:
    high, back = sound.height / 3, sound.backness / 2
    corners = np.array([_like(phone).tongue for phone in ("IY", "UW", "AE", "AA")])
    shares = np.outer([high, 1 - high], [1 - back, back]).ravel()
    between = cast(Tongue, tuple(map(tuple, np.tensordot(shares, corners, 1).round().tolist())))
    height = ("low", "halfway up", "high")[round(2 * high)]
    depth = ("at the front", "in the middle", "at the back")[round(2 * back)]
    pose = Pose(
        _like("ER").tongue if sound.r_coloured else between,
        f"tongue {height} {depth}, lips {'round' if sound.rounded else 'not round'}",
        jaw=1 - 0.8 * high,
        rounding=0.4 + 0.6 * high if sound.rounded else -high * (1 - back / 2),
        nasal=sound.nasal,
    )
    return (pose, _like("IY" if sound.towards == "ɪ" else "UW")) if sound.towards else (pose,)


CHART_POSES = {
    unit: _vowel(sound) if isinstance(sound, Vowel) else _consonant(sound)
    for unit, sound in CHART.items()
}
