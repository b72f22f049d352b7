"""Sentences that earlier releases stored in results and that the source no longer writes.

They are marked here so that they stay in the catalogues, and old attempts are still translated.
"""

from dtwcheck.phrases import phrase

SENTENCES = (
    phrase(
        "The reference does not match the text. Record it again, "
        "or write how the word is said, like [read]{R EH1 D}."
    ),
)
