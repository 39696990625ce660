from tests.release.recorded import losses


def test_additions_are_no_loss():
    assert losses({"a": [{"b": 1}]}, {"a": [{"b": 1, "c": 2}], "d": 3}) == []


def test_what_is_missing_or_changed_is_named():
    then = {"renamed": 1, "links": [{"power_dbm": 20}], "carriers": [1, 2]}
    now = {"other": 1, "links": [{"power_dbm": None}], "carriers": [1]}
    assert losses(then, now) == [
        ".renamed is gone",
        ".links[0].power_dbm was 20 and is None",
        ".carriers was [1, 2] and is [1]",
    ]
