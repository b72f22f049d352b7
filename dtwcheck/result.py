"""The result of a check: the same record in Python, on the command line and over HTTP."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, TypeAlias

from dtwcheck.units import Floats, Seconds

Status: TypeAlias = Literal["ok", "no_speech", "off_target", "error"]
Grade: TypeAlias = Literal["good", "fair", "bad"]


@dataclass(frozen=True)
class PhoneResult:
    phone: str | None
    ipa: str
    score: float
    grade: Grade
    heard: str | None  # "" for a sound left out, None when unknown
    start: Seconds  # equal to `end` for a sound left out
    end: Seconds
    reference_start: Seconds | None = None
    reference_end: Seconds | None = None
    tip: str = ""
    withheld: bool = False  # the recording cannot show this sound, so it was not marked down


@dataclass(frozen=True)
class LetterResult:
    text: str
    grade: Grade | Literal["silent"]
    phones: tuple[int, ...] = ()  # indices into the word's phones


@dataclass(frozen=True)
class AddedSound:
    heard: str | None
    after: int  # index into the word's phones; -1 is before the first
    start: Seconds
    end: Seconds
    tip: str


@dataclass(frozen=True)
class WordResult:
    text: str
    score: int
    start: Seconds
    end: Seconds
    phones: tuple[PhoneResult, ...]
    letters: tuple[LetterResult, ...]
    added: tuple[AddedSound, ...] = ()
    skipped: bool = False
    stress: int | None = None  # index of the vowel that the dictionary stresses, if several


@dataclass(frozen=True)
class WeakSpot:
    start: Seconds
    end: Seconds
    reference_start: Seconds | None  # None on the GOP path, which has no reference
    reference_end: Seconds | None
    depth: float  # 0 to 1


@dataclass(frozen=True)
class Fluency:
    score: int | None  # None for a text too short to show fluency
    syllables_per_second: float
    pauses: int
    pause_seconds: Seconds


@dataclass(frozen=True)
class Pitch:
    """Both curves on the take's clock; None where there is no voicing."""

    times: tuple[Seconds, ...]
    take_hz: tuple[float | None, ...]
    reference_hz: tuple[float | None, ...] | None


@dataclass(frozen=True)
class Heatmap:
    """A trellis ready to draw. Rows are the reference's frames, or the HMM's states."""

    kind: Literal["template", "gop"]
    values: Floats  # (rows, take frames), 0 weak to 1 strong
    take_extent: tuple[Seconds, Seconds]
    row_extent: tuple[float, float]  # seconds in the reference, or a count of sounds
    path: Floats  # (points, 2): seconds in the take, position along the rows
    sounds: tuple[tuple[float, float], ...]  # each sound's extent along the rows, in text order
    boxes: tuple[tuple[Seconds, Seconds, float, float], ...]  # weak spots: take, then rows


@dataclass(frozen=True)
class Result:
    status: Status
    message: str = ""
    text: str = ""
    method: Literal["template", "gop", "combined"] | None = None
    score: int | None = None
    words: tuple[WordResult, ...] = ()
    weak_spots: tuple[WeakSpot, ...] = ()
    warnings: tuple[str, ...] = ()
    completeness: int | None = None
    fluency: Fluency | None = None
    pitch: Pitch | None = None
    heatmap: Heatmap | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON types. The heatmap is left out."""
        plain: dict[str, Any] = _with_lists(asdict(replace(self, heatmap=None)))
        del plain["heatmap"]
        return plain


@dataclass(frozen=True)
class Choice:
    """Which of several words was said."""

    status: Status
    message: str = ""
    choice: str | None = None  # None with status "ok" means neither
    probabilities: dict[str, float] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def _with_lists(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_lists(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_with_lists(item) for item in value]
    return value
