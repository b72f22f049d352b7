"""Type names that carry a unit."""

from os import PathLike
from typing import IO, TypeAlias

import numpy as np
from numpy.typing import NDArray

SAMPLE_RATE = 16_000

Seconds: TypeAlias = float
Floats: TypeAlias = NDArray[np.float32]
Ints: TypeAlias = NDArray[np.signedinteger]
Samples: TypeAlias = NDArray[np.float32]  # mono, at SAMPLE_RATE, full scale 1
AudioSource: TypeAlias = str | PathLike[str] | bytes | IO[bytes]
