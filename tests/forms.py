"""Writes a study's tables again in the forms in which people save them."""

import csv
import io
import re
from datetime import datetime

import openpyxl
import xlwt
from odf import opendocument
from odf import table as odf_table
from odf import text as odf_text

RUSSIAN = {
    "time": "Время", "start": "Начало", "end": "Конец", "block": "Блок", "parent": "Родитель",
    "need": "Требуется", "mtbf": "Наработка на отказ", "count": "Количество", "all": "все",
    "setting": "Параметр", "value": "Значение", "from": "От", "to": "До", "errors": "Ошибки",
    "rate": "Интенсивность отказов", "probability": "Вероятность", "blocks": "Блоки",
    "settings": "Настройки", "tests": "Тесты",
}  # fmt: skip
UKRAINIAN = {
    "time": "Час відмови", "start": "Початок", "end": "Кінець", "block": "Елемент",
    "parent": "Входить до", "need": "Потрібно", "mtbf": "Напрацювання на відмову", "all": "усі",
    "count": "Кількість", "setting": "Параметр", "value": "Значення", "from": "Від", "to": "До",
    "errors": "Помилки", "rate": "Інтенсивність відмов", "probability": "Ймовірність",
    "blocks": "Елементи", "settings": "Налаштування", "tests": "Тести",
}  # fmt: skip


def is_number(cell):
    return bool(re.fullmatch(r"\d+(\.\d+)?(e-\d+)?", cell))


def is_date(cell):
    return bool(re.match(r"\d{4}-\d\d-\d\d ", cell))


def cells(change, wanted=is_number):
    return lambda rows: [rows[0], *([change(c) if wanted(c) else c for c in r] for r in rows[1:])]


def headers(change):
    return lambda rows: [[change(cell) for cell in rows[0]], *rows[1:]]


def translated(words):
    keywords = cells(words.get, lambda cell: cell == "all")
    return lambda rows: keywords(headers(lambda cell: words.get(cell, cell))(rows))


def dates(pattern):
    return cells(lambda cell: f"{datetime.fromisoformat(cell):{pattern}}", is_date)


def power(sign, hat):
    def written(cell):
        digits, exponent = f"{float(cell):.6e}".split("e")
        return (
            f"{digits.replace('.', ',')}{sign}10{hat if int(exponent) < 0 else '^'}{int(exponent)}"
        )

    return cells(written)


def in_minutes(in_header):
    def change(rows):
        timed = [name in ("time", "mtbf", "from", "to") for name in rows[0]]

        def cell(text, is_timed):
            return (
                f"{60 * float(text):.10g}{'' if in_header else ' min'}"
                if is_timed and text
                else text
            )

        head = [
            f"{name}, мин" if t and in_header else name
            for name, t in zip(rows[0], timed, strict=True)
        ]
        return [head, *(list(map(cell, row, timed)) for row in rows[1:])]

    return change


def spaced(gap):
    return cells(lambda cell: f"{int(cell):,}".replace(",", gap), str.isdigit)


CONTENTS = {
    "plain": lambda rows: rows,
    "decimal commas": cells(lambda cell: cell.replace(".", ",")),
    "thousands by space": spaced(" "),
    "thousands by no-break space": spaced("\xa0"),
    "E notation": cells(lambda cell: f"{float(cell):.6E}".replace(".", ",")),
    "times ten to the": power("·", "^"),
    "times ten without a hat": power("∙", ""),
    "percentages": cells(lambda c: f"{100 * float(c):.10g}%", lambda c: c.startswith("0.99")),
    "units in cells": in_minutes(in_header=False),
    "units in headers": in_minutes(in_header=True),
    "upper case": headers(lambda cell: f" {cell.upper()} "),
    "Russian": translated(RUSSIAN),
    "Ukrainian": translated(UKRAINIAN),
    "title": lambda rows: [["Report on the system for 2024"], [], *rows],
    "blank rows": lambda rows: [[], *rows[:2], [], *rows[2:], [], []],
    "blank columns": lambda rows: [["", row[0], "", *row[1:], ""] for row in rows],
    "notes": lambda rows: [*rows, [], ["Taken from the makers' data sheets"], ["Checked in March"]],
    "extra column": lambda rows: [
        [*row, "Gerät" if at else "comment"] for at, row in enumerate(rows)
    ],
    "day first": dates("%d.%m.%Y %H:%M"),
    "month first": dates("%m/%d/%Y %I:%M %p"),
}


def delimited(separator=",", encoding="utf-8", end="\n", first=""):
    def write(rows):
        csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=end).writerows(rows)
        return (first + text.getvalue()).encode(encoding)

    return write


def aligned(rows):
    wide = [row for row in rows if len(row) > 1] or rows
    widths = [
        max(len(row[at]) for row in wide if at < len(row)) + 3 for at in range(max(map(len, rows)))
    ]
    return "\n".join("".join(map(str.ljust, row, widths)) for row in rows).encode()


TEXTS = {
    "UTF-8": delimited(),
    "UTF-8 with a mark, CRLF": delimited(encoding="utf-8-sig", end="\r\n"),
    "UTF-16, tabs": delimited("\t", "utf-16", "\r\n"),
    "UTF-16 without a mark": delimited(";", "utf-16-le"),
    "cp1251, semicolons": delimited(";", "cp1251"),
    "cp1252, CR": delimited(",", "cp1252", "\r"),
    "sep=;": delimited(";", first="sep=;\n"),
    "aligned spaces": aligned,
}


def typed(cell):
    return (
        float(cell) if is_number(cell) else datetime.fromisoformat(cell) if is_date(cell) else cell
    )


def xlsx(sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append([typed(cell) if cell else None for cell in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm")
    for name, rows in sheets.items():
        page = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                page.write(r, c, typed(cell), *[dated] * is_date(cell))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(page := odf_table.Table(name=name))
        for row in rows:
            page.addElement(line := odf_table.TableRow())
            for cell in row:
                stored = {"valuetype": "float", "value": cell} if is_number(cell) else {}
                if is_date(cell):
                    stored = {"valuetype": "date", "datevalue": typed(cell).isoformat()}
                line.addElement(element := odf_table.TableCell(**stored))
                element.addElement(odf_text.P(text="as shown" if stored else cell))
        page.addElement(odf_table.TableRow(numberrowsrepeated=1_048_000))
    book.write(stream := io.BytesIO())
    return stream.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
