"""A Document as files: Word, one HTML page, and a picture of each figure."""

from trialsap.render.html import write_html
from trialsap.render.images import Images, draw_figures, write_figures
from trialsap.render.word.package import write_docx
from trialsap.render.word.styles import check_template

__all__ = ["Images", "check_template", "draw_figures", "write_docx", "write_figures", "write_html"]
