"""A text that is made on several cores is the one that a single core makes."""

import os
import sys

import pytest

from soilgen.documents.rendering import forking

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere nothing is forked.")


@pytest.fixture(autouse=True)
def _three_cores(monkeypatch):
    monkeypatch.setattr(forking, "worker_count", lambda: 3)
    monkeypatch.setattr(forking.threading, "active_count", lambda: 1)


@pytest.mark.parametrize(("count", "processes"), [(0, 0), (199, 1), (200, 2), (1001, 3)])
def test_the_pieces_keep_their_order(count, processes):
    lines = forking.joined(lambda n: f"σ{n} {os.getpid()}\n", count).decode().splitlines()
    assert [line.split()[0] for line in lines] == [f"σ{n}" for n in range(count)]
    assert len({line.split()[1] for line in lines}) == processes


def test_a_share_that_is_lost_is_made_again():
    parent = os.getpid()
    assert (
        forking.joined(lambda _: "x" if os.getpid() == parent else os._exit(1), 300) == b"x" * 300
    )


def test_an_error_in_any_share_is_raised():
    with pytest.raises(ZeroDivisionError):
        forking.joined(lambda n: str(1 / (n - 299)), 300)
