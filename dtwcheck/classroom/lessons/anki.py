"""A lesson as an Anki deck: a card for each word, with its audio, translation and picture."""

import io
import json
import mimetypes
import sqlite3
import time
import zipfile
from contextlib import closing
from hashlib import sha256
from html import escape
from itertools import count
from typing import Any

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import mp3_bytes
from dtwcheck.classroom.lessons import packs
from dtwcheck.classroom.lessons.examples import usable_voice
from dtwcheck.errors import VoiceError
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text import markup
from dtwcheck.text.ruby import with_ruby
from dtwcheck.text.transcribe import transcribe

_NOTE_TYPE_ID = 1_709_240_311  # Anki knows a note type by this, so it never changes
_FIELDS = ("Text", "Reading", "Translation", "Audio", "Picture")
_CARD = {
    "name": "Say it",
    "qfmt": '<div dir="auto">{{Text}}</div>{{Picture}}',
    "afmt": '<div dir="auto">{{Reading}}</div>{{Picture}}<hr id="answer">{{Audio}}'
    '<div dir="auto">{{Translation}}</div>',
}
_STYLE = ".card { font: 28px sans-serif; text-align: center; } img { max-height: 40vh; }"


def write_deck(pack: packs.LessonPack) -> bytes:
    """An .apkg file. Importing a later one of the same lesson updates its cards."""
    import genanki

    fields = [{"name": name} for name in _FIELDS]
    model = genanki.Model(_NOTE_TYPE_ID, "dtwcheck", fields, [_CARD], css=_STYLE)
    deck_id = 2**30 + int(sha256(pack.title.encode()).hexdigest()[:7], 16)
    deck = genanki.Deck(deck_id, pack.title, escape(pack.description))
    media: dict[str, bytes] = {}

    def keep(data: bytes, suffix: str) -> str:
        """All of a collection's files share one folder, so each is named for its content."""
        media[name := f"dtwcheck-{sha256(data).hexdigest()[:20]}{suffix}"] = data
        return name

    for item in _items(pack):
        audio, picture = _audio(item, pack.language), item.picture
        suffix = picture and (mimetypes.guess_extension(picture.media_type) or ".webp")
        reading = "".join(
            f"<ruby>{escape(piece)}<rt>{escape(over)}</rt></ruby>" if over else escape(piece)
            for piece, over in with_ruby(item.text, pack.language)
        )
        values = [
            escape(markup.parse(item.text)[0]),
            reading,
            escape(item.translation),
            f"[sound:{keep(audio, '.mp3')}]" if audio else "",
            f'<img src="{keep(picture.read(), str(suffix))}">' if picture else "",
        ]
        deck.add_note(genanki.Note(model, values, guid=genanki.guid_for(pack.title, item.text)))
    return _packed(genanki.Package(deck), media)


def _items(pack: packs.LessonPack) -> list[packs.Item]:
    """Its words, then those of its pairs and their sentences, each text once."""
    items = list(pack.items)
    for pair in pack.pairs:
        for at, word in enumerate(pair.words):
            items.append(packs.Item(word, pair.recordings[at : at + 1]))
            items += [
                packs.Item(s.with_word(word), s.recordings[at : at + 1]) for s in pair.sentences
            ]
    return list({item.text: item for item in reversed(items)}.values())[::-1]


def _audio(item: packs.Item, language: str) -> bytes | None:
    """As MP3, which Anki plays on every device; None where nothing can say it."""
    if item.recordings:
        first = item.recordings[0]
        is_mp3 = first.media_type == "audio/mpeg"
        return first.read() if is_mp3 else mp3_bytes(decode(first.read()).samples)
    try:
        voice = find_voice(usable_voice(item.voice, language), language)
        return mp3_bytes(speak(transcribe(item.text, language), voice))
    except VoiceError:
        return None


def _packed(package: Any, media: dict[str, bytes]) -> bytes:
    """genanki's own writer leaves a temporary file behind."""
    now, packed = time.time(), io.BytesIO()
    with closing(sqlite3.connect(":memory:")) as db, zipfile.ZipFile(packed, "w") as archive:
        package.write_to_db(db.cursor(), now, count(int(now * 1000)))
        db.commit()
        archive.writestr("collection.anki2", db.serialize())
        archive.writestr("media", json.dumps(dict(enumerate(media))))
        for number, data in enumerate(media.values()):
            archive.writestr(str(number), data)
    return packed.getvalue()
