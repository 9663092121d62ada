"""A report as plain values: what `report` lays out and `render` writes. All numbers are text by now."""
