"""The settings of a check, shared by Python, the command line and HTTP."""

from dataclasses import dataclass

from dtwcheck.errors import OptionError

METHODS = ("auto", "template", "gop")
FEATURES = ("phonetic", "mfcc", "lpcc")
STRICTNESS = ("lenient", "normal", "strict")


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    features: str = "phonetic"
    language: str = "en"
    voice: str | None = None
    strictness: str = "normal"

    def __post_init__(self) -> None:
        choices = {"method": METHODS, "features": FEATURES, "strictness": STRICTNESS}
        for name, allowed in choices.items():
            if (value := getattr(self, name)) not in allowed:
                raise OptionError(
                    f"There is no {name} {value!r}. Use one of: {', '.join(allowed)}."
                )
