"""Write samples as a file that every browser and player opens."""

import io
import wave

import numpy as np

from dtwcheck.units import SAMPLE_RATE, Samples

_MP3_BITS_PER_SECOND = 32_000


def mp3_bytes(samples: Samples) -> bytes:
    """MP3 is the one compressed format that every browser plays, Safari and Chromium alike."""
    import av

    buffer = io.BytesIO()
    options = {"id3v2_version": "0", "fflags": "+bitexact"}
    with av.open(buffer, "w", format="mp3", options=options) as file:
        stream = file.add_stream("libmp3lame", rate=SAMPLE_RATE, layout="mono")
        assert isinstance(stream, av.AudioStream)
        stream.codec_context.bit_rate = _MP3_BITS_PER_SECOND
        # s and f differ near the top.
        stream.codec_context.options = {"cutoff": str(SAMPLE_RATE // 2)}
        frame = av.AudioFrame.from_ndarray(samples[None].astype(np.float32), "fltp", "mono")
        frame.sample_rate = SAMPLE_RATE
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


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
