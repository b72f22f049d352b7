"""The peer of a whole check: load two files, take MFCCs and warp one onto the other."""

import sys

import librosa

if __name__ == "__main__":
    sounds = [librosa.load(path, sr=16000)[0] for path in sys.argv[1:]]
    reference, take = (
        librosa.feature.mfcc(y=sound, sr=16000, n_mfcc=13, n_fft=400, hop_length=160, n_mels=40)
        for sound in sounds
    )
    costs, path = librosa.sequence.dtw(reference, take)
    print(costs[-1, -1] / len(path))
