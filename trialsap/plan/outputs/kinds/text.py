"""Outputs that are words."""

from typing import Literal

from trialsap.plan.outputs.base import OutputSpec


class Text(OutputSpec):
    """Paragraphs of your own, which may quote results."""

    kind: Literal["text"]
    text: str
    """The words. A blank line parts paragraphs, and a line that begins with `- ` is a bullet."""


KINDS = (Text,)
