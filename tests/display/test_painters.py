from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from made_up import SUGAR, result

from dtwcheck.display.painters import Painters
from dtwcheck.display.plot import heatmap_png
from dtwcheck.errors import DtwcheckError


def test_each_caller_gets_its_own_picture_even_after_a_refusal_or_a_stop():
    takes = [result(SUGAR), result("a:AA!"), result("i:IY~")]
    with closing(Painters(2)) as painters, ThreadPoolExecutor(3) as pool:
        with pytest.raises(DtwcheckError, match="^There is no palette 'pink'"):
            painters.heatmap_png(takes[0], "pink")
        painters.close()
        drawn = pool.map(painters.heatmap_png, takes, ["traffic"] * 3)
        assert list(drawn) == [heatmap_png(take, "traffic") for take in takes]
