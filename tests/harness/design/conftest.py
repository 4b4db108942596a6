import io
import re
import zipfile

import openpyxl
import pytest

from harness.design import batch


@pytest.fixture
def saved(tmp_path):
    """Write a text or bytes to a file, and give its path."""

    def save(content):
        path = tmp_path / "saved"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def xlsx():
    """A workbook's bytes. ``change`` alters it before it is saved, and ``in_xml`` after."""

    def build(rows, change=None, in_xml=()):
        book, data, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        if change:
            change(book)
        book.save(data)
        with zipfile.ZipFile(data) as source, zipfile.ZipFile(edited, "w") as target:
            for name in source.namelist():
                xml = source.read(name).decode()
                for pattern, replacement in in_xml:
                    xml = re.sub(pattern, replacement, xml)
                target.writestr(name, xml)
        return edited.getvalue()

    return build


@pytest.fixture
def designed(saved):
    """Each row's volume in cu ft, or None; and all that was said of the file and its rows."""

    def run(content, **options):
        done = batch(saved(content), formula="nrc", units="us", **options)
        at, notes = done.columns.index("total volume (cu ft)"), done.columns.index("warnings")
        said = [*done.read, *done.warnings, *(it for row in done.rows for it in row[notes:][:2])]
        return [row[at] and round(row[at]) for row in done.rows], "\n".join(said)

    return run
