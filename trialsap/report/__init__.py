"""Results to a document of tables and figures. It formats numbers and computes none."""

from trialsap.report.document import build_document

__all__ = ["build_document"]
