"""A job's data as strict JSON."""

import datetime
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from valuation.base.findings import Question, questions_among
from valuation.base.messages import Language, Text


def render(data: Mapping[str, Any], warnings: Sequence[str], language: Language) -> str:
    """With the format's version first, and the open questions where there are warnings."""
    whole = {"format": 1, **data}
    if "warnings" in whole:
        asked = questions_among(warnings)
        whole["questions"] = [question_data(question) for question in asked]
    return json.dumps(in_language(whole, language), indent=2, allow_nan=False)


def question_data(question: Question) -> dict[str, Any]:
    answers = [
        {"label": each.label, "changes": each.changes, "effect": each.effect}
        for each in question.answers
    ]
    return {"about": question.about, "text": question, "euros": question.euros, "answers": answers}


def in_language(item: Any, language: Language) -> Any:
    """Turn sentences into one language, and put null where there is no figure."""
    if isinstance(item, Text):
        return item.to(language)
    if isinstance(item, Mapping):
        return {str(key): in_language(value, language) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [in_language(value, language) for value in item]
    if isinstance(item, datetime.date):
        return item.isoformat()
    if hasattr(item, "tolist"):
        return item.tolist() if item.dtype.kind == "i" else in_language(item.tolist(), language)
    return None if isinstance(item, float) and math.isnan(item) else item
