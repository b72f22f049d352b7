"""Where the tongue, lips, jaw and soft palate are for each sound of American English.

Points are in the drawing's own units: the face looks left and y grows downwards. The top teeth end
at (111, 199), the ridge behind them is at (136, 171) and the roof of the mouth peaks at (200, 143).
"""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

Point: TypeAlias = tuple[float, float]
# Tip, blade, front, middle, back and root.
Tongue: TypeAlias = tuple[Point, Point, Point, Point, Point, Point]


@dataclass(frozen=True)
class Pose:
    tongue: Tongue
    words: str  # the pose for someone who cannot see it
    jaw: float  # 0 closed to 1 wide open
    rounding: float = 0.0  # -1 spread to 1 pushed into a circle
    lips: Literal["apart", "closed", "on teeth"] = "apart"
    nasal: bool = False  # the soft palate is down
    voiced: bool = True
    air: Literal["stream", "puff"] | None = None


_REST: Tongue = ((133, 217), (152, 203), (182, 192), (218, 191), (252, 210), (268, 256))
_HIGH_FRONT: Tongue = ((130, 203), (144, 178), (170, 158), (204, 156), (236, 188), (250, 250))
_PALATAL: Tongue = ((129, 201), (144, 174), (170, 154), (205, 151), (237, 184), (249, 250))
_NEAR_FRONT: Tongue = ((132, 211), (150, 192), (178, 176), (212, 176), (244, 202), (262, 254))
_MID_FRONT: Tongue = ((134, 220), (152, 203), (180, 191), (212, 192), (244, 213), (264, 258))
_LOW_FRONT: Tongue = ((137, 237), (155, 221), (182, 212), (215, 213), (250, 229), (274, 264))
_LOW_CENTRE: Tongue = ((138, 227), (160, 218), (192, 208), (228, 201), (260, 216), (276, 258))
_LOW_BACK: Tongue = ((146, 242), (170, 237), (202, 228), (238, 217), (274, 226), (291, 262))
_OPEN_BACK: Tongue = ((152, 234), (175, 226), (205, 210), (241, 196), (275, 210), (288, 256))
_MID_BACK: Tongue = ((149, 226), (172, 214), (202, 196), (238, 185), (270, 204), (281, 254))
_NEAR_BACK: Tongue = ((143, 217), (167, 205), (196, 184), (230, 173), (262, 194), (273, 250))
_HIGH_BACK: Tongue = ((146, 212), (170, 197), (199, 170), (233, 158), (264, 180), (268, 246))
_CURLED: Tongue = ((158, 173), (173, 174), (196, 190), (228, 184), (260, 206), (284, 256))
_ON_RIDGE: Tongue = ((129, 179), (146, 172), (176, 182), (216, 187), (250, 208), (266, 256))
_TIP_ON_RIDGE: Tongue = ((132, 176), (147, 177), (178, 204), (220, 196), (256, 208), (274, 256))
_NEAR_RIDGE: Tongue = ((129, 191), (146, 176), (178, 180), (216, 186), (250, 208), (266, 256))
_BEHIND_RIDGE: Tongue = ((144, 185), (160, 168), (186, 163), (218, 173), (248, 202), (262, 254))
_SHUT_BEHIND: Tongue = ((140, 173), (157, 158), (186, 161), (218, 173), (248, 202), (262, 254))
_BETWEEN_TEETH: Tongue = ((98, 208), (126, 201), (170, 193), (214, 192), (248, 211), (264, 256))
_ON_PALATE: Tongue = ((137, 214), (164, 198), (198, 166), (234, 147), (264, 172), (270, 246))

_EE = Pose(_HIGH_FRONT, "tongue high at the front, lips smiling", 0.18, -1)
_IH = Pose(_NEAR_FRONT, "tongue fairly high at the front, lips relaxed", 0.36, -0.3)
_EH = Pose(_MID_FRONT, "tongue halfway up at the front, mouth half open", 0.58, -0.3)
_AH = Pose(_LOW_BACK, "tongue low and back, mouth wide open", 1)
_AW = Pose(_OPEN_BACK, "tongue back, jaw down, lips a little round", 0.8, 0.55)
_OO = Pose(_HIGH_BACK, "tongue high at the back, lips in a small circle", 0.25, 1)
_OPEN = Pose(_LOW_CENTRE, "tongue low, mouth wide open", 0.95)
_SLIDE_UP = replace(_IH, jaw=0.25, rounding=-0.8, words="tongue up and forward, lips smiling")
_LIPS = Pose(_REST, "lips closed", 0.12, lips="closed")
_RIDGE = Pose(_ON_RIDGE, "tongue tip pressed behind the top teeth", 0.22)
_PALATE = Pose(_ON_PALATE, "back of the tongue pressed to the roof of the mouth", 0.36)
_V = Pose(_REST, "top teeth on the bottom lip", 0.25, lips="on teeth", air="stream")
_DH = Pose(_BETWEEN_TEETH, "tongue tip between the teeth", 0.55, air="stream")
_Z = Pose(_NEAR_RIDGE, "tongue close behind the top teeth", 0.08, -0.5, air="stream")
_ZH = Pose(_BEHIND_RIDGE, "tongue raised and drawn back, lips pushed out", 0.14, 0.6, air="stream")
_SHUT = Pose(_SHUT_BEHIND, "tongue pressed just behind the ridge of the top teeth", 0.14, 0.6)
_RELEASE = replace(_ZH, tongue=((146, 195), (163, 180), (188, 174), *_BEHIND_RIDGE[3:]))

# One pose, or the first and the last of a movement.
POSES: dict[str, tuple[Pose, ...]] = {
    "IY": (_EE,),
    "IH": (_IH,),
    "EH": (_EH,),
    "AE": (Pose(_LOW_FRONT, "tongue low at the front, mouth wide, lips spread", 0.95, -0.7),),
    "AH": (Pose(_LOW_CENTRE, "tongue fairly low in the middle, mouth half open", 0.6),),
    "AX": (Pose(_REST, "tongue resting in the middle, mouth a little open", 0.38),),
    "ER": (Pose(_CURLED, "tongue pulled back, its tip up but not touching", 0.34, 0.35),),
    "AA": (_AH,),
    "AO": (_AW,),
    "UH": (Pose(_NEAR_BACK, "tongue fairly high at the back, lips loosely round", 0.38, 0.5),),
    "UW": (_OO,),
    "EY": (_EH, _EE),
    "AY": (_OPEN, _SLIDE_UP),
    "OY": (replace(_AW, jaw=0.65, rounding=0.7), _SLIDE_UP),
    "AW": (_OPEN, _OO),
    "OW": (Pose(_MID_BACK, "tongue back, mouth half open", 0.62, 0.55), _OO),
    "P": (replace(_LIPS, voiced=False, air="puff"),),
    "B": (_LIPS,),
    "M": (replace(_LIPS, nasal=True),),
    "T": (replace(_RIDGE, voiced=False, air="puff"),),
    "D": (_RIDGE,),
    "N": (replace(_RIDGE, nasal=True),),
    "K": (replace(_PALATE, voiced=False, air="puff"),),
    "G": (_PALATE,),
    "NG": (replace(_PALATE, nasal=True),),
    "F": (replace(_V, voiced=False),),
    "V": (_V,),
    "TH": (replace(_DH, voiced=False),),
    "DH": (_DH,),
    "S": (replace(_Z, voiced=False),),
    "Z": (_Z,),
    "SH": (replace(_ZH, voiced=False),),
    "ZH": (_ZH,),
    "CH": (_SHUT, replace(_RELEASE, voiced=False, air="puff")),
    "JH": (_SHUT, _RELEASE),
    "HH": (Pose(_REST, "mouth open and relaxed", 0.55, voiced=False, air="stream"),),
    "L": (Pose(_TIP_ON_RIDGE, "tongue tip touching behind the top teeth, its sides down", 0.45),),
    "R": (Pose(_CURLED, "tongue tip up and back, not touching, lips a little round", 0.25, 0.7),),
    "W": (replace(_OO, jaw=0.14),),
    "Y": (Pose(_PALATAL, "middle of the tongue close to the roof of the mouth", 0.14, -0.6),),
}
