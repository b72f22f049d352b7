import gzip
import json
import runpy
from importlib.util import find_spec
from pathlib import Path

from dtwcheck.text.english import heteronyms, misaki

HIBARI = Path(find_spec("hibari").origin).parent


def asset(name):
    return json.loads(gzip.decompress((HIBARI / "assets" / f"{name}.json.gz").read_bytes()))


def test_the_list_of_heteronyms_is_the_lexicons():
    by_class = [word for word, entry in asset("lexicon_us_gold").items() if isinstance(entry, dict)]
    assert set(filter(heteronyms.by_class, by_class)) == heteronyms.IN_THE_LEXICON


def test_packing_the_taggers_weights_changes_no_tag():
    plain = runpy.run_path(str(HIBARI / "g2p" / "tagger.py"))["Tagger"](asset("tagger"))
    for text in ("they record a record", "the wind will wind down", "close the close door , Zorb"):
        assert misaki.tags(text.split()) == plain(text.split())
