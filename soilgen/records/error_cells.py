"""A workbook's error cells, such as #DIV/0!, which the workbook reader takes for empty ones."""

import io
import re
import zipfile
from collections.abc import Iterator

from soilgen.values.spreadsheets import is_error

_XLSX_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(?=["'])""")
_ODS_CELL = re.compile(
    rb"<table:table-cell\s[^<>]*+(?<!/)>(?=\s*+<text:p>(#[^#<][^<]{0,40}|\w{1,9} ?:5\d\d)<)"
)
_ODS_VALUE = re.compile(rb"""\soffice:(?:value-type|value|string-value)=(?:"[^"]*"|'[^']*')""")


def with_errors_as_text(data: bytes) -> bytes:
    """An xlsx or ods file, with its error cells declared to be the text that they show."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        changed = {}
        for name in archive.namelist():
            if name == "content.xml":
                xml, count = _ODS_CELL.subn(_as_string, archive.read(name))
            elif name.endswith(".xml"):
                xml, count = _XLSX_TYPE.subn(rb"\1str", archive.read(name))
            else:
                continue
            if count:
                changed[name] = xml
        if not changed:
            return data
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as mended:
            for name in dict.fromkeys(archive.namelist()):
                mended.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def _as_string(cell: re.Match[bytes]) -> bytes:
    """The value that is stored beside an error is an empty string, or else a zero."""
    if not is_error(cell[1].decode(errors="replace")):
        return cell[0]
    return _ODS_VALUE.sub(b"", cell[0])[:-1] + b' office:value-type="string">'


def errors_in_xls(data: bytes) -> Iterator[tuple[str, int, int, str]]:
    """The sheet, row, column and text of each."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True
    )
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell_type in enumerate(sheet.row_types(row)):
                if cell_type == xlrd.XL_CELL_ERROR:
                    code = sheet.cell_value(row, column)
                    yield sheet.name, row, column, xlrd.error_text_from_code.get(code, "#ERROR!")
