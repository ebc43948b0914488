"""One compaction test, as text and in each kind of workbook."""

import openpyxl
import xlwt
from odf import opendocument, table, text

ROWS = [(9.8, 1.706), (12.1, 1.793), (14.2, 1.845), (16.4, 1.823), (18.7, 1.755)]


def lines(form, rows=ROWS):
    return "".join(form.format(*row) + "\n" for row in rows)


CLEAN = "w (%),rho_d (g/cm3)\n" + lines("{},{}")


def workbook(path, rows):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.active.append(["Notes"])
        sheet = book.create_sheet("Readings")
        for row in rows:
            sheet.append(row)
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Readings")
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.write(down, across, cell)
    else:
        book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Readings")
        book.spreadsheet.addElement(sheet)
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(cell, str)
                    else {"valuetype": "float", "value": cell}
                )
                line.addElement(element := table.TableCell(**kind))
                element.addElement(text.P(text=str(cell)))
    book.save(str(path))
    return path
