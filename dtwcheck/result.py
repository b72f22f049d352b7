"""The result of a check: the same record in Python, on the command line and over HTTP."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import Enum, auto
from typing import Any, Literal, NamedTuple, TypeAlias

from dtwcheck.units import Floats, Seconds

Status: TypeAlias = Literal["ok", "no_speech", "off_target", "error"]
Grade: TypeAlias = Literal["good", "fair", "bad"]
Method: TypeAlias = Literal["template", "gop", "combined"]
ProsodyKind: TypeAlias = Literal["stress", "tone", "length", "intonation"]


_SCALARS = frozenset({str, int, float, bool, type(None)})


class Audience(Enum):
    """Who can act on a warning."""

    LEARNER = auto()
    TEACHER = auto()  # whoever chose the reference or the options


class Remark(NamedTuple):
    """A warning, and who it is for."""

    text: str
    audience: Audience = Audience.LEARNER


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
    heard_ipa: str | None = None  # as `heard`, but in every language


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
    heard_ipa: str | None = None


@dataclass(frozen=True)
class SyllableResult:
    phones: tuple[int, ...]  # indices into the word's phones
    score: int
    start: Seconds
    end: Seconds


@dataclass(frozen=True)
class ProsodyResult:
    """One judgement of stress, tone, length or intonation."""

    kind: ProsodyKind
    word: int  # index into the result's words
    syllable: int | None  # index into the word's syllables; None for intonation
    grade: Grade
    expected: str
    heard: str
    start: Seconds
    end: Seconds
    tip: str = ""


@dataclass(frozen=True)
class ExtraSpeech:
    """Speech that the text does not hold."""

    after: int  # index into the result's words; -1 is before the first
    start: Seconds
    end: Seconds
    kind: Literal["word", "repeat", "filler"]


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
    syllables: tuple[SyllableResult, ...] = ()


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
    words_correct_per_minute: int | None = None


@dataclass(frozen=True)
class Pitch:
    """Both curves on the take's clock; None where there is no voicing."""

    times: tuple[Seconds, ...]
    take_hz: tuple[float | None, ...]
    reference_hz: tuple[float | None, ...] | None
    # The same curves, each about its own speaker's usual pitch, so that any two voices compare.
    take_semitones: tuple[float | None, ...] | None = None
    reference_semitones: tuple[float | None, ...] | None = None
    usual_hz: float | None = None  # the take's median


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
    method: Method | None = None
    score: int | None = None
    words: tuple[WordResult, ...] = ()
    weak_spots: tuple[WeakSpot, ...] = ()
    warnings: tuple[str, ...] = ()
    completeness: int | None = None
    fluency: Fluency | None = None
    pitch: Pitch | None = None
    heatmap: Heatmap | None = field(default=None, repr=False, compare=False)
    reference: int | None = None  # which of the references given was used
    prosody: tuple[ProsodyResult, ...] = ()
    extra: tuple[ExtraSpeech, ...] = ()
    teacher_warnings: tuple[str, ...] = ()  # those of `warnings` that a learner cannot act on

    def with_remarks(self, remarks: Sequence[Remark]) -> "Result":
        """The result with these as its warnings."""
        return replace(
            self,
            warnings=tuple(one.text for one in remarks),
            teacher_warnings=tuple(one.text for one in remarks if one.audience is Audience.TEACHER),
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON types. The heatmap is left out."""
        return {name: _plain(value) for name, value in vars(self).items() if name != "heatmap"}


@dataclass(frozen=True)
class Choice:
    """Which of several words was said."""

    status: Status
    message: str = ""
    choice: str | None = None  # None with status "ok" means neither
    probabilities: dict[str, float] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def _plain(value: Any) -> Any:
    """As `asdict` gives it, with lists for tuples, and without its slow deep copies."""
    if isinstance(value, tuple):
        return [item if type(item) in _SCALARS else _plain(item) for item in value]
    if hasattr(value, "__dataclass_fields__"):
        return {
            name: item if type(item) in _SCALARS else _plain(item)
            for name, item in vars(value).items()
        }
    return value
