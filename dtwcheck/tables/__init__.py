"""The one reader of lists (TXT, CSV, TSV, XLSX), and a CSV writer that is safe in a spreadsheet."""

from dtwcheck.tables.columns import MAX_BYTES, Row, Table, read_table
from dtwcheck.tables.records import TableError
from dtwcheck.tables.writing import write_rows

__all__ = ["MAX_BYTES", "Row", "Table", "TableError", "read_table", "write_rows"]
