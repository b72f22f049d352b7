from dtwcheck.lazy_mapping import LazyMapping


def test_a_value_is_made_once_and_only_for_a_known_name():
    made = []
    mapping = LazyMapping(["a", "b"], lambda name: made.append(name) or name.upper())
    assert (list(mapping), made) == (["a", "b"], [])
    assert (mapping["b"], mapping["b"], mapping.get("c"), made) == ("B", "B", None, ["b"])
