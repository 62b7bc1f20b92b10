"""What Ostwald is timed against: python rivals.py duckdb|duckdb-daily|pandas|split-and-hash FILE

DuckDB and pandas calculate the hourly means alone.
"""

import sys
from pathlib import Path

SIGNALS = ["N2O", "Flow", "O2", "StackTemp", "GauzeTemp", "Pressure", "NH3", "Acid"]


def with_duckdb(path: str) -> int:
    import duckdb

    means = ", ".join(f"avg({name})" for name in SIGNALS)
    query = f"SELECT date_trunc('hour', time) AS hour, {means} FROM read_csv(?) GROUP BY hour"
    return len(duckdb.execute(query, [path]).fetchall())


def daily_with_duckdb(pattern: str) -> int:
    import duckdb

    query = """SELECT "Date", "Time", Item, avg("Value") FROM read_csv(?) WHERE Item IN ('N2O', 'Flow') GROUP BY ALL"""
    return len(duckdb.execute(query, [pattern]).fetchall())


def with_pandas(path: str) -> int:
    import pandas as pd

    return len(pd.read_csv(path, parse_dates=["time"], index_col="time")[SIGNALS].resample("1h").mean())


def split_and_hash(path: str) -> int:
    """The least that a first run must do. It reads no time, checks nothing and adds nothing up."""
    import hashlib
    from concurrent.futures import ThreadPoolExecutor

    def sha256() -> str:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    with ThreadPoolExecutor(1) as pool:
        hashing = pool.submit(sha256)
        import polars as pl

        schema = {"time": pl.String, **dict.fromkeys(SIGNALS, pl.Float64), "Status": pl.String}
        rows = sum(map(len, pl.scan_csv(path, schema=schema, quote_char=None).collect_batches()))
        hashing.result()
    return rows


RIVALS = {
    "duckdb": with_duckdb,
    "duckdb-daily": daily_with_duckdb,
    "pandas": with_pandas,
    "split-and-hash": split_and_hash,
}

if __name__ == "__main__":
    print(RIVALS[sys.argv[1]](sys.argv[2]))
