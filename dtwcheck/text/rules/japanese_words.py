"""What Janome's dictionary misreads: everyday words with several readings, and counting."""

import re

GREETINGS = {"こんにちは": "こんにちわ", "こんばんは": "こんばんわ"}

_READINGS = """
    日本:にほん,にっぽん 日本人:にほんじん,にっぽんじん 明日:あした,あす 何:なに,なん
    私:わたし,わたくし 今日:きょう 一人:ひとり 二人:ふたり 四人:よにん 七人:ななにん,しちにん
    四時:よじ 七時:しちじ 九時:くじ 四月:しがつ 七月:しちがつ 九月:くがつ 四年:よねん 四円:よえん
    四:よん,し 七:なな,しち 九:きゅう,く 零:れい,ぜろ 一つ:ひとつ 二つ:ふたつ 三つ:みっつ
    四つ:よっつ 五つ:いつつ 六つ:むっつ 七つ:ななつ 八つ:やっつ 九つ:ここのつ 一日:いちにち,ついたち
    二日:ふつか 三日:みっか 四日:よっか 五日:いつか 六日:むいか 七日:なのか 八日:ようか
    九日:ここのか 十日:とおか 十四日:じゅうよっか 二十日:はつか 二十四日:にじゅうよっか
    二十歳:はたち,にじゅっさい 何時:なんじ 何人:なんにん 何歳:なんさい お母さん:おかあさん
    お父さん:おとうさん 家:いえ,うち 方:かた,ほう 角:かど,つの 辛い:からい,つらい
"""
READINGS = {
    word: ways.split(",") for word, ways in (entry.split(":") for entry in _READINGS.split())
}

_NUMERALS = {
    "一": "いち", "二": "に", "三": "さん", "四": "よん", "五": "ご", "六": "ろく", "七": "なな",
    "八": "はち", "九": "きゅう", "十": "じゅう", "百": "ひゃく", "千": "せん", "万": "まん",
    "億": "おく",
}  # fmt: skip
_COUNTERS = {
    "人": "にん", "円": "えん", "時": "じ", "月": "がつ", "年": "ねん", "日": "にち", "分": "ふん",
    "本": "ほん", "匹": "ひき", "杯": "はい", "個": "こ", "回": "かい", "階": "かい", "歳": "さい",
    "才": "さい", "冊": "さつ", "枚": "まい", "時間": "じかん", "年生": "ねんせい",
}  # fmt: skip
_COUNTED = re.compile(f"([{''.join(_NUMERALS)}]+)({'|'.join(_COUNTERS)})?")
# Sound changes where two pieces meet, which is marked by a hyphen.
_JOINS = [
    (re.compile(pattern), changed)
    for pattern, changed in (
        ("よん-(?=にん|えん|じ-|じかん|ねん)", "よ-"),
        ("きゅう-(?=じ-|じかん)", "く-"),
        ("なな-(?=じ-)", "しち-"),
        ("(い|は)ち-(?=[かこさせはひふほ])", r"\1っ-"),
        ("(ろ|ゃ)く-(?=[かこはひふほ])", r"\1っ-"),
        ("じゅう-(?=[かこさせはひふほ])", "じゅっ-"),
        ("さん-せん", "さん-ぜん"),
        ("(?<=[っん])-ふ", "-ぷ"),
        *((f"っ-{plain}", f"っ-{hard}") for plain, hard in zip("はひほ", "ぱぴぽ", strict=True)),
        *((f"(?<=[させぜま])ん-{a}", f"ん-{b}") for a, b in zip("はひほ", "ばびぼ", strict=True)),
    )
]


def counted(text: str) -> list[str]:
    """The reading of a number in kanji, with its counter if it has one; else empty."""
    if not (match := _COUNTED.fullmatch(text)):
        return []
    pieces = [_NUMERALS[numeral] for numeral in match[1]] + [_COUNTERS.get(match[2] or "", "")]
    said = "-".join(pieces) + "-"
    for pattern, changed in _JOINS:
        said = pattern.sub(changed, said)
    return [said.replace("-", "")]
