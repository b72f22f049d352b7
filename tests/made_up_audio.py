"""Speech-like signals with known times and pitch, and files in every format."""

import io

import av
import numpy as np
import soundfile
import soxr

from dtwcheck.audio.encode import wav_bytes

RATE = 16_000


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def noise(seconds, decibels, low=0, high=8000, seed=0):
    white = np.random.default_rng(seed).normal(size=round(seconds * RATE))
    hertz = np.fft.rfftfreq(len(white), 1 / RATE)
    band = np.fft.irfft(np.fft.rfft(white) * ((hertz >= low) & (hertz <= high)), len(white))
    return (band / band.std() * 10 ** (decibels / 20)).astype(np.float32)


def vowel(seconds, pitch=140.0, decibels=-20):
    """Harmonics under three formants. `pitch` is one value, or one for each sample."""
    count = round(seconds * RATE)
    pitch = np.broadcast_to(pitch, count)
    phase = 2 * np.pi * np.cumsum(pitch) / RATE
    wave = np.zeros(count)
    for number in range(1, int(7500 / pitch.max())):
        gain = sum(1 / (1 + ((number * pitch - f) / 120) ** 2) / f for f in (600, 1400, 2700))
        wave += gain * np.sin(number * phase + number**2)
    wave *= np.hanning(count) ** 0.5
    return (wave / wave.std() * 10 ** (decibels / 20)).astype(np.float32)


def syllable():
    """Like "sa", with room tone; the speech lasts from 0.4 s to 1 s."""
    parts = [silence(0.4), noise(0.2, -32, 4000, 7000), vowel(0.4), silence(0.4)]
    return np.concatenate(parts) + noise(1.4, -65, seed=1)


def sndfile_bytes(samples, rate=RATE, format="WAV", **options):
    buffer = io.BytesIO()
    soundfile.write(buffer, soxr.resample(samples, RATE, rate), rate, format=format, **options)
    return buffer.getvalue()


def ffmpeg_bytes(samples, container, codec, rate=48_000, video=False, **options):
    buffer = io.BytesIO()
    with av.open(buffer, "w", format=container, options=options) as file:
        if video:
            pictures = file.add_stream("mpeg4", rate=5, width=64, height=48)
        if codec:
            sound = file.add_stream(codec, rate=rate, layout="mono")
            sound.bit_rate = min(96_000, 4 * rate)
        if video:
            for _ in range(20):  # longer than the sound, as phones often leave it
                file.mux(pictures.encode(av.VideoFrame(64, 48, "yuv420p")))
            file.mux(pictures.encode())
        if codec:
            values = soxr.resample(samples, RATE, rate)[None]
            frame = av.AudioFrame.from_ndarray(values, format="flt", layout="mono")
            frame.sample_rate, frame.pts = rate, 0
            file.mux(sound.encode(frame) + sound.encode())
    return buffer.getvalue()


def forms(take):
    """Ways to make a file of one take, by name."""
    wav = wav_bytes(take)

    def piped(size):
        field = size.to_bytes(4, "little")
        return wav[:4] + field + wav[8:40] + field + wav[44:]

    return {
        "wav": lambda: wav,
        "24-bit": lambda: sndfile_bytes(take, 96_000, subtype="PCM_24"),
        "float": lambda: sndfile_bytes(take, 22_050, subtype="FLOAT"),
        "big-endian": lambda: sndfile_bytes(take, 44_100, endian="BIG"),
        "rf64": lambda: sndfile_bytes(take, format="RF64"),
        "piped, size 0": lambda: piped(0),
        "piped, size 2 GB": lambda: piped(0x7FFFF000),
        "piped, size 4 GB": lambda: piped(0xFFFFFFFF),
        "odd chunk": lambda: wav[:36] + b"note\3\0\0\0abc\0" + wav[36:],
        "aiff": lambda: sndfile_bytes(take, 44_100, "AIFF"),
        "8-bit aiff": lambda: sndfile_bytes(take, format="AIFF", subtype="PCM_S8"),
        "flac": lambda: sndfile_bytes(take, 48_000, "FLAC"),
        "vorbis": lambda: sndfile_bytes(take, 44_100, "OGG"),
        "mp3": lambda: ffmpeg_bytes(take, "mp3", "libmp3lame"),
        "mp3, no length": lambda: ffmpeg_bytes(take, "mp3", "libmp3lame", write_xing="0"),
        "m4a": lambda: ffmpeg_bytes(take, "ipod", "aac"),
        "fragmented mp4": lambda: ffmpeg_bytes(
            take, "mp4", "aac", movflags="frag_keyframe+empty_moov"
        ),
        "video": lambda: ffmpeg_bytes(take, "mov", "aac", video=True),
        "opus": lambda: ffmpeg_bytes(take, "ogg", "libopus"),
        "webm": lambda: ffmpeg_bytes(take, "webm", "libopus"),
        "webm, no duration": lambda: ffmpeg_bytes(take, "webm", "libopus", live="1"),
        "dead channel": lambda: sndfile_bytes(np.c_[noise(len(take) / RATE, -70), take], 48_000),
        "inverted channel": lambda: sndfile_bytes(np.c_[take, -take], 48_000, "FLAC"),
        "six channels": lambda: sndfile_bytes(np.c_[(take,) * 6]),
        "dc offset": lambda: wav_bytes(take + 0.2),
    }
