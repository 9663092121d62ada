"""A first plan from a data file, its labels, or a REDCap dictionary. Each guess is marked for review."""

from trialsap.authoring.drafting.drafter import Choices, draft_plan
from trialsap.authoring.drafting.text import REVIEW, plan_text

__all__ = ["REVIEW", "Choices", "draft_plan", "plan_text"]
