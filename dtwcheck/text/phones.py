"""The 39 sounds of American English, in ARPAbet."""

IPA = {
    "AA": "ɑ", "AE": "æ", "AH": "ʌ", "AO": "ɔ", "AW": "aʊ", "AY": "aɪ", "B": "b", "CH": "tʃ",
    "D": "d", "DH": "ð", "EH": "ɛ", "ER": "ɝ", "EY": "eɪ", "F": "f", "G": "ɡ", "HH": "h",
    "IH": "ɪ", "IY": "i", "JH": "dʒ", "K": "k", "L": "l", "M": "m", "N": "n", "NG": "ŋ",
    "OW": "oʊ", "OY": "ɔɪ", "P": "p", "R": "ɹ", "S": "s", "SH": "ʃ", "T": "t", "TH": "θ",
    "UH": "ʊ", "UW": "u", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "ʒ",
}  # fmt: skip
PHONES = tuple(IPA)

# PLASER's nine classes.
SOUND_CLASSES = {
    "affricates": ("CH", "JH"),
    "diphthongs": ("AW", "AY", "EY", "OW", "OY"),
    "fricatives": ("DH", "F", "HH", "S", "SH", "TH", "V", "Z", "ZH"),
    "nasals": ("M", "N", "NG"),
    "semi-vowels": ("L", "R", "W", "Y"),
    "stops": ("B", "D", "G", "K", "P", "T"),
    "back vowels": ("AA", "AO", "UH", "UW"),
    "mid vowels": ("AH", "ER"),
    "front vowels": ("AE", "EH", "IH", "IY"),
}
VOWELS = frozenset(phone for phone in PHONES if phone[0] in "AEIOU")
