"""Making files, reading them, and hearing the reader's notes."""

import io
import warnings

import openpyxl
import pytest

from schedproof import read


@pytest.fixture
def load(save):
    """Read some contents. What the reader said is left in `load.notes`."""

    def run(content, *problem, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = read(save("jobs", content), *problem, **options)
        run.notes = "\n".join(str(warning.message) for warning in caught)
        assert {warning.filename for warning in caught} <= {__file__}
        return instance

    return run


@pytest.fixture
def merged_workbook():
    """Return the bytes of a workbook with these rows, and merged areas such as "A2:A3"."""

    def build(rows, *areas):
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        for area in areas:
            book.active.merge_cells(area)
        book.save(file)
        return file.getvalue()

    return build
