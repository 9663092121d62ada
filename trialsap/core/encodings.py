"""Telling a damaged UTF-8 file from one in Windows-1252."""


def is_mostly_utf8(raw: bytes) -> bool:
    """UTF-8 with at most a few stray bytes, all of whose accents Windows-1252 would garble."""
    text = raw.decode(errors="replace")
    return len(text) - len(text.encode("ascii", errors="ignore")) >= 2 * text.count("\ufffd")
