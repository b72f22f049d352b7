"""Write samples as a file that every browser and player opens."""

import io
import wave

import numpy as np

from dtwcheck.units import SAMPLE_RATE, Samples


def wav_bytes(samples: Samples) -> bytes:
    """A mono 16-bit WAV. Samples past full scale are clipped."""
    whole = np.clip(np.rint(samples * 32768.0), -32768, 32767).astype(np.int16)
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setnchannels(1)
        file.setsampwidth(2)
        file.setframerate(SAMPLE_RATE)
        file.writeframes(whole.tobytes())
    return buffer.getvalue()
