"""`--lane`: CI runs the tests on two Pythons side by side, and shares the slowest between them."""

from collections import Counter
from zlib import crc32

LANES = ("oldest", "newest")
# What a browser does with the pages depends little on the server's Python. A test of a school on
# each database runs on one in each lane.
SHARED_FIXTURES = {"launched", "any_school"}


def pytest_addoption(parser):
    parser.addoption("--lane", choices=LANES, help="leave half of the slow tests to the other lane")


def pytest_configure(config):
    config.addinivalue_line("markers", "one_lane: slow, so CI runs each case on one Python")
    config.addinivalue_line("markers", "every_lane: CI runs it on both Pythons, however slow")


def pytest_collection_modifyitems(config, items):
    if not (lane := config.getoption("lane")):
        return
    seen, others = Counter(), set()
    for item in sorted(filter(_is_shared, items), key=lambda item: item.nodeid):
        test = item.nodeid.partition("[")[0]
        seen[test] += 1
        if LANES[(crc32(test.encode()) + seen[test]) % len(LANES)] != lane:
            others.add(item)
    config.hook.pytest_deselected(items=list(others))
    items[:] = [item for item in items if item not in others]


def _is_shared(item):
    slow = item.get_closest_marker("one_lane") or SHARED_FIXTURES & set(item.fixturenames)
    return slow and not item.get_closest_marker("every_lane")
