"""Bring the catalogues up to date with the source, or start one for a new language.

python -m dtwcheck.webui.translations [LANGUAGE ...]
"""

import sys

from dtwcheck.webui.translations import upkeep
from dtwcheck.webui.translations.catalogue import languages

if __name__ == "__main__":
    wanted = upkeep.extracted()
    for language in sys.argv[1:] or languages()[1:]:
        catalogue = upkeep.updated(language, wanted)
        upkeep.write(language, catalogue)
        faults = upkeep.faults(catalogue, wanted)
        print(f"{language}: {len(faults)} of {len(wanted)} to translate or mend")
