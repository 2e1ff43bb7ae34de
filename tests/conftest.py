import gc


def pytest_collection_finish():
    """All that was imported stays to the end, so the garbage collector need not go through it again and again."""
    gc.freeze()
