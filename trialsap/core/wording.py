"""Small pieces of English for messages and footnotes."""

from collections.abc import Iterable


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 row`, `1,200 rows`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "and") -> str:
    """`a`, `a and b`, `a, b and c`."""
    items = list(words)
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} {last} {items[-1]}"


def number_text(value: float) -> str:
    """A time or a threshold as it stands in the keys of a result: `2`, `0.8`, `20000`."""
    return f"{value + 0.0:.12g}"


def capitalised(text: str) -> str:
    """With its first letter in upper case, and the rest as it is."""
    return text[:1].upper() + text[1:]


def in_sentence(label: str) -> str:
    """A label inside a sentence: `Age` becomes `age`, while `GCS` and `Glasgow Coma Scale` stay."""
    first, _, rest = label.partition(" ")
    tail = first[1:].replace("-", "") if first[1:2] != "-" else ""
    plain = tail.isalpha() and tail.islower() and not any(word.istitle() for word in rest.split())
    return label[0].lower() + label[1:] if plain else label
