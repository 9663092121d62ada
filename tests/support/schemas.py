"""A plan through the JSON Schema."""

import json
from functools import cache

from jsonschema import Draft7Validator
from jsonschema.exceptions import best_match

from trialsap.workflow.schema import schema_text


@cache
def validator():
    return Draft7Validator(json.loads(schema_text()))


def schema_faults(value):
    errors = (best_match([error]) for error in validator().iter_errors(value))
    return [f"{'.'.join(map(str, error.absolute_path))}: {error.message[:200]}" for error in errors]
