"""A simple condition in English."""

import ast

from trialsap.core.wording import in_sentence, listed, number_text
from trialsap.expr import parse
from trialsap.expr.context import membership
from trialsap.plan.analyses import find_analysis
from trialsap.plan.model import Plan
from trialsap.report.outcomes import outcome_label
from trialsap.report.rows import variable_label

_COMPARISONS = {
    ast.Lt: "is below",
    ast.LtE: "is at most",
    ast.Gt: "is above",
    ast.GtE: "is at least",
    ast.Eq: "is",
    ast.NotEq: "is not",
    ast.In: "is",
}
_FACTS = {
    "n": "the number with the outcome",
    "missing_share": "the proportion with a missing outcome",
    "events": "the number of events",
    "fewest_events": "the number of events in the arm with fewest",
    "mean": "the outcome's mean",
    "sd": "the outcome's standard deviation",
    "normality_p": "the p-value of the test of normality",
    "proportional_hazards_p": "the p-value of the test of proportional hazards",
    "proportional_odds_p": "the p-value of the test of proportional odds",
}
_RESULTS = {
    "estimate": "the estimate",
    "lower_limit": "the lower confidence limit",
    "upper_limit": "the upper confidence limit",
    "p_value": "the p-value",
}


class _NotSimple(Exception):
    pass


def condition_words(plan: Plan, text: str) -> str:
    """Completes "if ...". The expression always stands there too, as it is what runs."""
    try:
        return f"{_Speaker(plan).clause(parse(text))} [{text.strip()}]"
    except _NotSimple:
        return f"[{text.strip()}] is true"


class _Speaker:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def clause(self, node: ast.expr) -> str:
        """English has no brackets, so `and` is not mixed with `or`."""
        match node:
            case ast.BoolOp(op, parts) if not any(isinstance(part, ast.BoolOp) for part in parts):
                return (", and " if isinstance(op, ast.And) else ", or ").join(map(self.clause, parts))
            case ast.Compare(left, [op], [right]) if type(op) in _COMPARISONS:
                return f"{self._noun(left)} {_COMPARISONS[type(op)]} {self._noun(right)}"
            case ast.Call(ast.Name("missing"), [value], []):
                return f"{self._noun(value)} is missing"
            case ast.UnaryOp(ast.Not(), ast.Call(ast.Name("missing"), [value], [])):
                return f"{self._noun(value)} is known"
            case ast.UnaryOp(ast.Not(), value):
                return f"“{self._variable(value)}” is false"
        return f"“{self._variable(node)}” is true"

    def _noun(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(bool(value)):
                return str(value).lower()
            case ast.Constant(str(label)):
                return f"“{label}”"
            case ast.Constant(int(number) | float(number)):
                return number_text(number)
            case ast.UnaryOp(ast.USub(), ast.Constant(int(number) | float(number))):
                return f"−{number_text(number)}"
            case ast.List(items):
                return listed(map(self._noun, items), "or")
            case ast.Attribute(ast.Name("this"), fact) if fact in _FACTS:
                return _FACTS[fact]
            case ast.Call(ast.Name("threshold"), [], []):
                return "the monitoring threshold"
            case ast.Call(ast.Name("overall_mean"), [ast.Call(ast.Name("missing"), [value], [])], keywords):
                return f"the proportion of missing values in {self._noun(value)}{self._among(keywords)}"
            case ast.Call(ast.Name(result), [ast.Name(outcome), *method], keywords) if result in _RESULTS:
                analysis = find_analysis(self._plan, outcome)
                narrowed = [*map(ast.unparse, method), *(f"{k.arg} {ast.unparse(k.value)}" for k in keywords)]
                subject = in_sentence(outcome_label(analysis)) if analysis else "that outcome"
                return f"{_RESULTS[result]} for {subject}" + (f" ({', '.join(narrowed)})" if narrowed else "")
        return in_sentence(self._variable(node))

    def _among(self, keywords: list[ast.keyword]) -> str:
        if not keywords:
            return ""
        names = {membership(name): spec.label or name for name, spec in self._plan.populations.items()}
        if len(keywords) > 1 or (where := ast.unparse(keywords[0].value)) not in names:
            raise _NotSimple
        return f" in the population “{names[where]}”"

    def _variable(self, node: ast.expr) -> str:
        variable = self._plan.variables.get(ast.unparse(node))
        if variable is None:
            raise _NotSimple
        return variable_label(variable)
