"""From a source's file patterns to its files, by one rule on every system.

Letter case and the Unicode form of a name do not matter. The folders are listed here, because each system
compares names in its own way.
"""

import fnmatch
import json
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from ostwald.audit.clause import OWN_RULE
from ostwald.audit.errors import InputError, refuse, suggest
from ostwald.audit.finding import Check, Finding
from ostwald.audit.text import listing
from ostwald.project.model import FILE_NAME
from ostwald.project.source import Source

Read = TypeVar("Read")

OTHER_CASE = Check(
    "file-name-in-other-case",
    "warning",
    OWN_RULE.at("reading data"),
    "A pattern matches some files as it is written, and others only because letter case does not matter.",
    "If these files belong to the source, add a pattern with their spelling. If not, move them to another folder.",
)

_ANY_FOLDERS = "**"
_WILDCARD = re.compile(r"[*?[]")
_NEVER_DATA = re.compile(
    rf"(eh)?thumbs\.db|desktop\.ini|~\$.*|.*\.lnk|.*\Wzone\.identifier|icon\r|__macosx|{re.escape(FILE_NAME)}",
    re.IGNORECASE,
)
"""What Windows, macOS and Office leave in a folder, and the project file."""


class _Match(NamedTuple):
    path: Path
    same_case: bool = True


def label_of(path: Path, folder: Path) -> str:
    """Relative to the project folder where it can be, with forward slashes."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def natural_order(text: str) -> tuple[list[tuple[str, int]], str]:
    """A key for sorting, so that part2 comes before part10."""
    return [(word, int(digits or -1)) for word, digits in re.findall(r"(\D*)(\d{0,18})", _folded(text))], text


def literal_pattern(name: str) -> str:
    """The pattern that matches just this name."""
    return _WILDCARD.sub(r"[\g<0>]", name)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _with_small_ending(name: str) -> str:
    stem, dot, ending = name.rpartition(".")
    return stem + dot + ending.lower() if dot and ending.isalpha() else name


def _names_in(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)  # noqa: PTH208
    except (OSError, ValueError):
        return []


def _open_to_wildcards(name: str, part: str) -> bool:
    return not _NEVER_DATA.fullmatch(name) and (part.startswith(".") or not name.startswith("."))


def _matches_of_part(folder: Path, part: str, *, plain_brackets: bool) -> Iterator[_Match]:
    """What one part of a pattern, between two slashes, matches in one folder."""
    names = _names_in(folder)
    if not _WILDCARD.search(part) or (plain_brackets and part in names):
        alike = [part] if part in names else [name for name in names if _folded(name) == _folded(part)]
        # '..' is in no list, and a folder may be open although it cannot be listed.
        for name in alike or [part]:
            yield _Match(folder / name, _with_small_ending(name) == _with_small_ending(part))
        return
    forms = [part, part.replace("[", "[[]")] if plain_brackets else [part]
    for name in (name for name in names if _open_to_wildcards(name, part)):
        spellings = [(name, form) for form in forms]
        spellings += [(_with_small_ending(name), _with_small_ending(form)) for form in forms]
        if any(fnmatch.fnmatchcase(*pair) for pair in spellings):
            yield _Match(folder / name)
        elif any(fnmatch.fnmatchcase(_folded(name), _folded(form)) for form in forms):
            yield _Match(folder / name, same_case=False)


def _folders_below(folder: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """The folder itself too. A link back to a folder above is not followed."""
    if (real := folder.resolve()) in above:
        return
    yield folder
    for name in _names_in(folder):
        if _open_to_wildcards(name, _ANY_FOLDERS) and os.path.isdir(folder / name):  # noqa: PTH112
            yield from _folders_below(folder / name, above | {real})


def _walk(start: Path, parts: Sequence[str], *, plain_brackets: bool) -> list[_Match]:
    found = [_Match(start)]
    for part in parts:
        if part == _ANY_FOLDERS:
            found = [_Match(below, one.same_case) for one in found for below in _folders_below(one.path)]
            continue
        found = [
            _Match(inner.path, one.same_case and inner.same_case)
            for one in found
            for inner in _matches_of_part(one.path, part, plain_brackets=plain_brackets)
        ]
    return [one for one in found if os.path.isfile(one.path)]  # noqa: PTH113


def _matches(folder: Path, pattern: str) -> list[_Match]:
    """In order of name. Brackets list characters, as in [0-9]. Where that finds nothing, they are part of a name."""
    path = Path(pattern)
    start, parts = folder / path.anchor, list(path.parts[1:] if path.anchor else path.parts)
    if parts[-1:] == [_ANY_FOLDERS]:
        parts.append("*")
    is_a_name = "[" in pattern and os.path.isfile(folder / pattern)  # noqa: PTH113
    found = _walk(start, parts, plain_brackets=is_a_name)
    if not found and "[" in pattern:
        found = _walk(start, parts, plain_brackets=True)
    return sorted(found, key=lambda one: natural_order(one.path.as_posix()))


def files_matching(folder: Path, pattern: str) -> list[Path]:
    """In order of name. There may be none."""
    return [one.path for one in _matches(folder, pattern.replace("\\", "/"))]


def matches_name(pattern: str, name: str) -> bool:
    """Whether a pattern without '**' would match a file of this name, which need not exist yet."""
    parts, names = _folded(pattern).split("/"), _folded(name).split("/")
    return len(parts) == len(names) and all(map(fnmatch.fnmatchcase, names, parts))


def files_named(paths: Iterable[Path]) -> list[Path]:
    """A folder stands for the files in it, and a pattern for its matches: Windows expands neither."""
    found = []
    for path in paths:
        matches = _matches(path, "*") if path.is_dir() else _matches(Path(), str(path))
        found += [one.path for one in matches] or [path]
    return [path for path in found if not _NEVER_DATA.fullmatch(path.name)] or found


def _reports_of_package(folder: Path) -> set[Path]:
    """An unpacked package holds its reports beside its data. They are not readings."""
    try:
        return {folder / name for name in json.loads((folder / "manifest.json").read_bytes())["reports"]}
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return set()


def _matches_by_pattern(folder: Path, source: Source) -> Iterator[list[_Match]]:
    reports = _reports_of_package(folder)
    for written in source.files:
        pattern = written.replace("\\", "/")
        found = [one for one in _matches(folder, pattern) if one.path not in reports]
        if not found and re.search(r"[\b\t\n\f\r]", written):
            cause = "No file matches this entry of 'files'. Between double quotes, a backslash changes the next letter."
            raise refuse(json.dumps(written, ensure_ascii=False), cause, "Write / in place of each backslash.")
        if not found:
            beside = sorted(_names_in((folder / pattern).parent))
            fix = suggest(Path(pattern).name, beside) if beside else "Paths start at the project's folder."
            raise refuse(written, "No file matches this entry of 'files'.", fix)
        yield found


def matching_files(folder: Path, source: Source) -> list[Path]:
    """Each file once: pattern by pattern, and within a pattern by name. A pattern must match something."""
    found: dict[Path, Path] = {}
    real_folder = cache(Path.resolve)  # To follow the links of one folder for each of its files is slow.
    for matches in _matches_by_pattern(folder, source):
        for path in (one.path for one in matches):
            found.setdefault(path.resolve() if path.is_symlink() else real_folder(path.parent) / path.name, path)
    return list(found.values())


def read_in_any_case(folder: Path, source: Source, read: Callable[[Source], Read]) -> tuple[Read, list[Finding]]:
    """Read a source, and warn of files that a system which minds letter case would have left out.

    Release 1.0.0 left them out on Linux. So if they cannot be read with the others, they are left out again.
    """
    wanted, others = [], []
    for matches in _matches_by_pattern(folder, source):
        wanted += [one.path for one in matches if one.same_case] or [one.path for one in matches]
        others += [one.path for one in matches if not one.same_case]
    names = [label_of(path, folder) for path in dict.fromkeys(others) if path not in wanted]
    if not names:
        return read(source), []
    subject = ", ".join(source.files)
    text = f"{subject} also matches {listing(names)}, in another letter case."
    try:
        return read(source), [OTHER_CASE.found(f"{text} These readings are used.", subject)]
    except InputError as error:
        labels = tuple(label_of(path, folder) for path in wanted)
        result = read(source.model_copy(update={"files": labels}))
        return result, [OTHER_CASE.found(f"{text} These readings are not used: {error.problems[0].cause}", subject)]
