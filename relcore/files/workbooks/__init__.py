"""The sheets of xlsx, xls and ods workbooks. Formulas are read by their stored values."""

from relcore.files.workbooks.archives import open_archive
from relcore.files.workbooks.ods import read_ods
from relcore.files.workbooks.xls import read_xls
from relcore.files.workbooks.xlsx import read_xlsx

__all__ = ["open_archive", "read_ods", "read_xls", "read_xlsx"]
