import pytest

from gjcluster.sequences import circles, files, scanning, walking


@pytest.fixture(params=["whole", "in crumbs"])
def batch_sizes(request, monkeypatch):
    if request.param == "in crumbs":
        monkeypatch.setattr(files, "_LONGEST_PART", 3)
        monkeypatch.setattr(scanning, "_BATCH_LETTERS", 5)
        monkeypatch.setattr(walking, "_STRETCH", 2)
        monkeypatch.setattr(walking, "_MOST_NODES", 3)
        monkeypatch.setattr(circles, "_PIECE_LETTERS", 4)
