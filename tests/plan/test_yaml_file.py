import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trialsap.core.problems import PlanError
from trialsap.plan.yaml_file import MAX_BYTES, parse_yaml, read_yaml


def value(text):
    return parse_yaml(text, "plan.yaml").value


def refusal(text):
    with pytest.raises(PlanError) as caught:
        value(text)
    return str(caught.value)


def test_scalars_stay_as_typed():
    typed = ["Yes", "No", "NO", "on", "1.10", "12:30", "007", "null", "2020-13-01"]
    assert value(f"a: [{', '.join(typed)}]") == {"a": typed}


def test_keys_that_yaml_would_merge_stay_apart():
    assert value("{1: a, Yes: b, true: c}") == {"1": "a", "Yes": "b", "true": "c"}


def test_a_duplicate_key_is_reported_at_its_second_line():
    [problem] = parse_yaml("a: 1\nb: 2\na: 3\n", "plan.yaml").problems
    assert str(problem).startswith("plan.yaml:3: 'a' is given twice (first on line 1)")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_plan_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "plan.yaml"
    path.write_bytes("unit: µg/L\nlabel: “Age”\n".replace("\n", newline).encode(encoding))
    file = read_yaml(path)
    assert file.value == {"unit": "µg/L", "label": "Age"}
    assert file.lines[("label",)] == 2


def test_no_break_spaces_pasted_from_word_indent_like_spaces():
    assert value("a:\n\u00a0\u00a0b: c") == {"a": {"b": "c"}}


def test_a_comma_inside_curly_quotes_does_not_silently_split_a_level():
    [problem] = parse_yaml("levels: [“Mild, early”, Severe]", "plan.yaml").problems
    assert "straight quotes" in problem.message


def test_a_merge_key_copies_a_map_and_own_keys_win():
    assert value("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}")["b"] == {"p": "1", "q": "3"}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("a:\n\tb: 1", "plan.yaml:2: this line is indented with a tab"),
        ("a: [1, 2\nb: 3", "not valid YAML"),
        ("a: !!python/object/apply:print [1]", "no YAML tags"),
        ("a: &x [*x]", "no anchor '&x'"),
        ("a: 1\n---\nb: 2", "second YAML document"),
        ("a: 1\nb: \x01", "plan.yaml:2: holds the control character U+0001"),
        ("a: " + "[" * 100 + "]" * 100, "nested more than 40 deep"),
        ("[a]: 1", "a key must be plain text"),
    ],
)
def test_what_is_not_a_plain_yaml_tree_is_refused(text, says):
    assert says in refusal(text)


def test_aliases_cannot_blow_up():
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x, x]"]
    lines += [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 10)]
    assert "fewer aliases" in refusal("\n".join(lines))


def test_an_oversized_file_is_refused(tmp_path):
    (tmp_path / "plan.yaml").write_bytes(b"#" * (MAX_BYTES + 1))
    with pytest.raises(PlanError, match="larger than 5 MB"):
        read_yaml(tmp_path / "plan.yaml")


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text(st.sampled_from(list("ab:-[]{},&*!|>'\"#?%@ \n\t<“”\\")), max_size=30) | st.text(max_size=20))
def test_any_text_gives_a_tree_or_a_plan_error(text):
    try:
        assert isinstance(value(text), dict | list | str | None)
    except PlanError as error:
        assert str(error).startswith("plan.yaml:")


def test_one_stray_byte_does_not_garble_every_accent(tmp_path):
    path = tmp_path / "plan.yaml"
    path.write_bytes("label: Âge ≥ 18\n".encode() + "unit: µg\n".encode("cp1252"))
    with pytest.raises(PlanError, match=r"plan\.yaml:2: a character of this line is not in UTF-8"):
        read_yaml(path)
