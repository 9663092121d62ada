"""Reads data files, and types them by the plan's dictionary."""

from trialsap.data.files import read_sheet
from trialsap.data.queries import write_queries
from trialsap.data.reading import read_dataset
from trialsap.data.sheet import Cells, Sheet

__all__ = ["Cells", "Sheet", "read_dataset", "read_sheet", "write_queries"]
