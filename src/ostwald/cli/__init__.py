"""Thin commands over the Python API."""

import gc
import io
import os
import sys


def _skip_first_collection(_phase: str, _details: dict[str, int]) -> None:
    """By then, nearly all objects have come from imports. They stay, so none of them is garbage."""
    gc.callbacks.remove(_skip_first_collection)
    gc.freeze()


def _tune_the_process() -> None:
    """A command has its process to itself. None of this bears on a result, and the Python API does none of it."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads spin while they wait for work that never comes.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # It would look for them in every installed package.
    gc.set_threshold(100_000)
    gc.callbacks.append(_skip_first_collection)
    sys.setswitchinterval(0.0002)  # Hashing goes on during the imports, if it need not wait long for its turn.
    # Memory that goes back to the system after each block of a file is slow to get again. So Polars' allocator is
    # told to wait, and glibc keeps blocks up to the size of the largest that it has freed.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:5000")
    bytes(33_000_000)


def main() -> None:
    _tune_the_process()
    from ostwald.cli.app import app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A legacy code page must not crash on a plant's name.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="ostwald")
    finally:
        gc.freeze()  # Spares a last search for garbage.
