"""The manual's examples, links and generated pages."""

import re
from pathlib import Path

import pytest
import yaml
from pydantic import ValidationError

from scripts import reference
from tests.support.running import check
from tests.support.schemas import schema_faults
from trialsap.plan.families import write_out_families
from trialsap.plan.findings import Findings
from trialsap.plan.likeness import resolve_likes
from trialsap.plan.model import Plan
from trialsap.plan.yaml_file import parse_yaml
from trialsap.simulate.scenario import Scenario

ROOT = Path(__file__).parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in (*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md")))
}
EXAMPLES = [
    pytest.param(found[1], id=f"{name}:{text.count(chr(10), 0, found.start()) + 1}")
    for name, text in PAGES.items()
    for found in re.finditer(r"```yaml\n(.*?)```", text, re.S)
    if not re.search(r"^(jobs|stages|\s+script|\s+runs-on):", found[1], re.M)
]
PLACES = [
    lambda part: {"report": part},
    lambda part: {"report": [{"like": "another", **part}]},
    lambda part: {"data": part},
    lambda part: {"data": {"tables": part}},
    lambda part: {"data": {"variables": part}},
    lambda part: {"derived": part},
    lambda part: {"derived": {"x": {"expr": "1", **part}}},
    lambda part: {"outcomes": {"x": {"variable": "x", **part}}},
    lambda part: {"sensitivity": {"x": {"outcomes": "x", **part}}},
]
"""Where a fragment may stand if it does not start with a section of the plan."""


def fragment_faults(text):
    """By the schema as an editor reads the text, and by the models as a plan is read."""
    seen, typed = yaml.safe_load(text), parse_yaml(text, "example").value
    if isinstance(typed, list) or not set(typed) & set(Plan.model_fields):
        places = PLACES[:1] if isinstance(typed, list) else PLACES[1:]
        found = [schema_faults(place(seen)) or model_faults(place(typed)) for place in places]
        return found if all(found) and not is_scenario(typed) else []
    return schema_faults(seen) or model_faults(typed)


def is_scenario(typed):
    try:
        return isinstance(typed, dict) and bool(Scenario.model_validate({"scenario": "1", **typed}))
    except ValueError:
        return False


def without_likes(outputs):
    """The output that one is like may stand in another example."""
    whole = [one for one in outputs if "like" not in one]
    return [{**one, "parts": without_likes(one["parts"])} if "parts" in one else one for one in whole]


def model_faults(tree):
    resolve_likes(tree, Findings())
    write_out_families(tree, Findings())
    data = {"arm": "arm", "control": "A", **tree.get("data", {})}
    tree.pop("include", None)
    try:
        Plan.model_validate(
            {"trial": {"name": "T"}, **tree, "data": data, "report": without_likes(tree.get("report", []))}
        )
    except ValidationError as error:
        return [str(error)]
    return []


@pytest.mark.parametrize("text", EXAMPLES)
def test_an_example_is_sound(text):
    if re.search(r"^trialsap: 1", text, re.M):
        assert check(text) + schema_faults(yaml.safe_load(text)) == []
    else:
        assert fragment_faults(text) == []


@pytest.mark.parametrize(
    "text",
    ["methods: {m: {use: cox, ties: effron}}", "- {kind: summary, rows: [{count: x}]}", "redefin: {x: {expr: y}}"],
)
def test_a_wrong_fragment_would_be_found(text):
    assert fragment_faults(text)


def without_code(text):
    return re.sub(r"```.*?```|^    [^\n]*", "", text, flags=re.S | re.M)


def resolves(page, link):
    file, _, fragment = link.partition("#")
    target = (ROOT / page).parent / file if file else ROOT / page
    if not target.exists() or not fragment:
        return target.exists()
    headings = re.findall(r"^#+ (.*)", without_code(target.read_text("utf-8")), re.M)
    return fragment in [reference.anchor(re.sub(r"\]\(.*?\)", "", heading)) for heading in headings]


@pytest.mark.parametrize("page", PAGES)
def test_every_relative_link_resolves(page):
    links = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", without_code(PAGES[page])))
    assert [link for link in links if ":" not in link and not resolves(page, link)] == []


def test_the_generated_pages_are_up_to_date():
    outdated = [name for name, text in reference.pages().items() if PAGES.get(f"docs/{name}") != text]
    assert not outdated, f"Run `make docs` (or `python scripts/reference.py`) to rewrite {', '.join(outdated)}."
