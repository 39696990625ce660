"""A pytest plugin that tunes CPython for deep calls and a large, lasting heap."""

import gc

from _pytest import runner

FRAME_SLOTS = 2**17  # 1 MB, for which CPython maps a block of 2 MB
ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000

gc.disable()  # Importing makes many objects and next to no garbage.


def pytest_collection_finish():
    """Spare the garbage collector its walks over everything that has been imported."""
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.enable()


def pytest_runtest_protocol(item, nextitem):
    """Run a test as usual, but with all its frames in one block of memory.

    CPython keeps frames in blocks of 16 kB. It maps a new one when a call overflows the last and
    unmaps it on return, so a loop at the edge of a block makes two system calls on each turn.
    This frame claims to be huge, and so gets a block whose spare half serves all deeper calls.
    """
    return runner.pytest_runtest_protocol(item, nextitem)


pytest_runtest_protocol.__code__ = pytest_runtest_protocol.__code__.replace(
    co_stacksize=FRAME_SLOTS
)
