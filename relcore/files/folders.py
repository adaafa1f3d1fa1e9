"""Which files of a folder are a study's, and how they are replaced in one step."""

import os
import shutil
import uuid
from collections.abc import Collection, Mapping
from pathlib import Path, PurePath

from relcore.tables.common import SETTINGS_TABLE
from relcore.tables.faults import StudyError
from relcore.tables.schema import fold, spellings

SETTINGS_NAMES = spellings([(SETTINGS_TABLE.name, SETTINGS_TABLE.aliases)])


def holds_table(file: str, names: Collection[str]) -> bool:
    """CSV files always do. Text files and workbooks do if they have a table's name."""
    path = PurePath(file)
    if file.startswith((".", "~$")):
        return False
    named = fold(path.stem) in names or fold(path.stem) in SETTINGS_NAMES
    suffix = path.suffix.lower()
    return suffix in (".csv", ".tsv") or (named and suffix in (".txt", ".xlsx", ".xls", ".ods"))


def replace_file(path: Path, content: bytes) -> None:
    """Write beside the file, and then rename over it."""
    if not path.resolve().parent.is_dir():
        raise StudyError(f"{path} cannot be written: there is no folder {path.parent}. Create it.")
    path = path.resolve()
    draft = _beside(path, "new")
    try:
        _write(draft, content)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def replace_folder(path: Path, files: Mapping[str, bytes], names: Collection[str]) -> None:
    """Build the folder beside the old one, and then swap them.

    The old study's tables, which have one of ``names``, go; every other file is carried over.
    """
    path = path.resolve()
    present = [entry.name for entry in path.iterdir()] if path.exists() else []
    tables = [name for name in present if holds_table(name, names)]
    if present and not any(fold(PurePath(name).stem) in SETTINGS_NAMES for name in tables):
        raise StudyError(f"{path} holds other files and no study. Save to a new or empty folder.")
    stale = [t for t in tables if t in files or fold(PurePath(t).stem) in {*names, *SETTINGS_NAMES}]
    draft, old, inside = _beside(path, "new"), _beside(path, "old"), Path.cwd()
    try:
        if path.exists():
            shutil.copytree(path, draft, symlinks=True)
        draft.mkdir(parents=True, exist_ok=True)
        for name in stale:
            (draft / name).unlink()
        for name, content in files.items():
            _write(draft / name, content)
        if path.exists():
            os.replace(path, old)
        os.replace(draft, path)
    finally:
        if old.exists() and not path.exists():
            os.replace(old, path)
        if inside.is_relative_to(path):
            os.chdir(inside)
        shutil.rmtree(draft, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def _beside(path: Path, role: str) -> Path:
    return path.with_name(f".{path.name}.{role}-{uuid.uuid4().hex[:8]}")


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
