"""The key of masked reports: which arm each letter stands for."""

import json
import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, product
from pathlib import Path
from string import ascii_uppercase

from trialsap.audit.records import read_record
from trialsap.core.problems import CallError, Problem

FORMAT = "trialsap masking key"
FORMAT_VERSION = 1

Arms = Mapping[str, Sequence[str]]
"""The labels of each variable that holds an allocation."""


@dataclass(frozen=True)
class Key:
    """`letters` gives, by variable, the arm of each letter. `id` is random, so a report may name it."""

    id: str
    letters: Mapping[str, Mapping[str, str]]


def new_key(arms: Arms) -> Key:
    """Drawn by the operating system, so that nothing in the plan or the data can repeat the draw."""
    names = _letters({label.casefold() for labels in arms.values() for label in labels})
    draw = secrets.SystemRandom()
    letters = {name: {next(names): arm for arm in draw.sample(labels, len(labels))} for name, labels in arms.items()}
    return Key(secrets.token_hex(4), letters)


def _letters(taken: set[str]) -> Iterator[str]:
    words = ("".join(letters) for length in count(1) for letters in product(ascii_uppercase, repeat=length))
    return (word for word in words if word.casefold() not in taken)


def write_key(key: Key, trial: str, path: Path) -> None:
    record = {"format": FORMAT, "format_version": FORMAT_VERSION, "trial": trial, "id": key.id, "arms": key.letters}
    path.write_text(json.dumps(record, indent=2, ensure_ascii=False) + "\n", "utf-8", newline="\n")


def read_key(path: Path, arms: Arms) -> Key:
    """Raises CallError where the file is not a key of these arms."""
    with read_record(path, "the key that a masked run wrote", FORMAT_VERSION, CallError, FORMAT) as record:
        letters = {name: dict(sorted(own.items())) for name, own in record["arms"].items()}
        if any(sorted(letters.get(name, {}).values()) != sorted(labels) for name, labels in arms.items()):
            raise CallError(Problem(str(path), "is the key of other arms than the plan's. Name another with --key."))
        return Key(str(record["id"]), {name: letters[name] for name in arms})
