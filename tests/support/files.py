"""Files that several tests write or read."""

import csv

import openpyxl


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def workbook(path, formulas=False, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f" and not formulas):
            cell.data_type = "s"
    book.save(path)
    return path
