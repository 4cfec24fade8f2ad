from rhythm.readers.many.items import items_of
from rhythm.readers.source import Source
from tests.rhythm.readers.sets import beats, e4_session


def test_a_devices_files_are_one_item_in_the_place_of_its_heart():
    first, second = e4_session("a/{}.csv"), e4_session("b/{}.csv")
    files = {"rr.txt": beats(), **first, "a/other.txt": beats(), **second}
    items = items_of([Source.from_bytes(name, text.encode()) for name, text in files.items()])
    assert [(item.name, {source.name for source in item.sources}) for item in items] == [
        ("rr.txt", {"rr.txt"}),
        ("a/IBI.csv", set(first)),
        ("a/other.txt", {"a/other.txt"}),
        ("b/IBI.csv", set(second)),
    ]
