"""Reads which alignments belong to each sample. `mcsplicer diff` reads the other columns."""
import codecs
import contextlib
import csv
import io
import os
import re
from collections.abc import Iterator
from typing import Optional

Row = tuple[int, str, str]  # the line number, sample and alignments


class SheetError(ValueError):
    pass


def decode_sheet(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    # Bytes of another encoding do no harm outside the samples' names.
    return raw.decode("utf-8-sig", errors="surrogateescape")


def sheet_records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """With the line that each starts on. Raises SheetError for a quote that is never closed."""
    # Such a quote would take in all the rows after it, and this last one too.
    lines = io.StringIO(f"{text}\n#end", newline=None).readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    with contextlib.suppress(csv.Error):
        for cells in reader:
            if reader.line_num == len(lines):
                break
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    if line < len(lines):
        raise SheetError(f"line {line}: a quote is never closed, or a cell is too long; mend it")


def rows_below_header(records: Iterator[tuple[int, list[str]]]) -> Optional[list[Row]]:
    for line, header in records:
        names = [cell.lstrip("#").strip().lower() for cell in header]
        if "sample" not in names or "alignments" not in names:
            continue
        if names.count("sample") + names.count("alignments") > 2:
            raise SheetError(f"line {line}: `sample` or `alignments` names two columns; keep one")
        rows = []
        for line, row in records:
            cells = dict(zip(names, row))
            if any(cells.values()) and not row[0].startswith("#"):
                rows.append((line, cells.get("sample", ""), cells.get("alignments", "")))
        return rows
    return None


def sheet_rows(path: str) -> list[Row]:
    with open(path, "rb") as file:
        text = decode_sheet(file.read())
    problem = None
    for separator in ",\t;":
        try:
            rows = rows_below_header(sheet_records(text, separator))
        except SheetError as error:
            problem = problem or SheetError(f"{path}, {error}")
            continue
        if rows is not None:
            return rows
    raise problem or SheetError(
        f"{path}: no header with the columns `sample` and `alignments`; add them"
    )


def lane_path(sheet: str, typed: str) -> str:
    """Windows writes backslashes, and its "Copy as path" adds quotes."""
    spellings = [typed, typed.strip('"').replace("\\", "/")]
    # expanduser refuses a NUL.
    paths = [os.path.join(os.path.dirname(sheet), one if "\0" in one else os.path.expanduser(one))
             for one in spellings]
    return next(filter(os.path.isfile, paths), paths[0])


def read_sample_sheet(path: str) -> dict[str, list[str]]:
    """Each sample's lanes, in the sheet's order."""
    samples: dict[str, list[str]] = {}
    owners: dict[str, str] = {}
    for line, name, alignments in sheet_rows(path):
        place = f"{path}, line {line}"
        if not name.isprintable():
            raise SheetError(
                f"{place}: {name!a} has a character that cannot be shown; remove it, or save the "
                "sheet as UTF-8"
            )
        if not re.fullmatch(r"[^./{}][^/{}]*", name):
            raise SheetError(f"{place}: '{name}' cannot name a file; rename the sample")
        if name.lower() in map(str.lower, samples):
            raise SheetError(f"{place}: {name} has two rows; put its lanes in one, as a.bam|b.bam")
        samples[name] = []
        for lane in alignments.split("|"):
            if not lane.strip():
                raise SheetError(f"{place}: {name} lacks a file under `alignments`; give one")
            file = lane_path(path, lane.strip())
            if not os.path.isfile(file):
                raise SheetError(f"{place}: no file {file}; paths start from the sheet's folder")
            if os.path.realpath(file) in owners:
                owner = owners[os.path.realpath(file)]
                raise SheetError(f"{place}: {file} is already given for {owner}; list it once")
            owners[os.path.realpath(file)] = name
            samples[name].append(file)
    if not samples:
        raise SheetError(f"{path}: no samples; add a row for each")
    return samples
