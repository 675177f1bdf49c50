"""The tests run on the installed package, each in a scratch folder."""

import os

import pytest

# As under `cargo test`, a debug build then counts work in place of time, so no result depends on the machine's speed.
os.environ.setdefault("AUTOC_TEST_CLOCK", "work")


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
