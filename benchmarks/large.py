"""`make bench-large`: a catalogue at two sizes, on both databases. Exits with 1 on a miss."""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from benchmarks import postgres
from benchmarks.harness import SIGNATURA, Bench, Result, corpus_folder, show
from benchmarks.served import fill_unserved, measure_served
from benchmarks.varied import write_varied

RATE_KEPT = 0.7
MEMORY_GROWTH = 1.5  # What we count as flat, for ten times the records.
DATABASES = ("SQLite", "PostgreSQL")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large")
    parser.add_argument("--records", type=int, default=1_000_000, help="the larger size")
    parser.add_argument("--only", choices=DATABASES)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the catalogues")
    args = parser.parse_args()
    databases = (args.only,) if args.only else DATABASES
    if "PostgreSQL" in databases and not postgres.programs():
        parser.error("install Debian's package postgresql, or give --only SQLite")
    with tempfile.TemporaryDirectory(prefix="signatura-bench-") as folder:
        run = _Run(corpus_folder(parser), Path(folder), databases, args.keep)
        return show(run.measure(args.records // 10, args.records))


@dataclass
class _Run:
    data: Path
    folder: Path
    databases: tuple[str, ...]
    keep: Path | None
    # By what was timed and at what size, the rate and the peak of memory of each run.
    figures: dict[str, dict[int, list[tuple[float, float]]]] = field(default_factory=dict)

    def measure(self, small: int, large: int) -> Iterator[Result]:
        for size in (small, large):
            write_varied(self.data, self._file(size), size)
        # A shared machine's speed drifts, and a short run meets only one moment of it.
        sizes = (small, small, large, small)
        for database in self.databases:
            for turn, size in enumerate(sizes):
                yield Result(f"{size:,} records on {database}", "")
                is_first = size not in sizes[:turn]
                with self._catalogue(database, size, self.keep if is_first else None) as bench:
                    yield from self._in_catalogue(bench, database, with_pages=is_first)
        for size in sizes:
            yield Result(f"{size:,} records, file to file", "")
            bench = Bench(self.data, self.folder, size)
            yield self._timed("convert", bench, "convert", self._file(size), "-o", self._output)
        for name, runs in self.figures.items():
            (small_rate, small_peak), (rate, peak) = (
                map(median, zip(*runs[size], strict=True)) for size in (small, large)
            )
            kept, growth = rate / small_rate, peak / small_peak
            yield Result(name, f"keeps {kept:.0%} of its rate", "at least 70%", kept >= RATE_KEPT)
            yield Result("  memory", f"{growth:.2f} times", "flat", growth < MEMORY_GROWTH)

    def _in_catalogue(self, bench: Bench, database: str, *, with_pages: bool) -> Iterator[Result]:
        yield self._timed(f"import, {database}", bench, "import", self._file(bench.count))
        yield self._timed(f"export, {database}", bench, "export", "-o", self._output)
        if with_pages:
            yield from measure_served(bench)
        else:
            fill_unserved(bench)
        file = self.folder / "conversion.json"
        timing = bench.run([sys.executable, "-m", "benchmarks.stored_conversion", file])
        done = json.loads(file.read_text(encoding="utf-8"))
        rate = done["records"] / done["seconds"]
        yield self._rate(f"stored conversion, {database}", bench.count, rate, timing.megabytes)

    @contextmanager
    def _catalogue(self, database: str, size: int, keep: Path | None) -> Iterator[Bench]:
        own = (keep or self.folder) / f"{database}-{size}"
        own.mkdir(parents=True)
        if database == "PostgreSQL" and (programs := postgres.programs()):
            kept = keep and own / "cluster"
            with postgres.own_cluster(programs, postgres.ADVISED, keep=kept) as cluster:
                yield Bench(self.data, own, size, cluster.url)
        else:
            yield Bench(self.data, own, size)
        if not keep:
            shutil.rmtree(own)

    def _file(self, size: int) -> Path:
        return self.folder / f"{size}.mrc"

    @property
    def _output(self) -> Path:
        return self.folder / "output.mrc"

    def _timed(self, name: str, bench: Bench, *arguments: str | Path) -> Result:
        timing = bench.run([*SIGNATURA, *arguments])
        self._output.unlink(missing_ok=True)  # Or the next command would pay for removing it.
        return self._rate(name, bench.count, bench.count / timing.seconds, timing.megabytes)

    def _rate(self, name: str, size: int, rate: float, megabytes: float) -> Result:
        self.figures.setdefault(name, {}).setdefault(size, []).append((rate, megabytes))
        return Result(f"  {name}", f"{rate:,.0f} records/s, {megabytes:.0f} MB")


if __name__ == "__main__":
    sys.exit(main())
