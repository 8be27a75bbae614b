"""What people ask of a shop or a project, and schedproof refuses by name."""

import re

_SPELLINGS = {
    "setup times": r"s[ijkfg]{0,3}|st(?:s[di]b?)?|sdst|(?:setup|changeover|transition)[a-z]*",
    "calendars": r"calendars?|brkdwn|break(?:down)?s|shifts|nra|(?:un)?availabilit(?:y|ies)",
    "several modes": r"mps[m0-9]*|m+rcpsp|(?:multi)?modes?|nonrenewables?",
    "maximum time lags": r"temp|gpr|rcpspmax|nwt|nowait|max(?:imum|imal)?(?:time)?(?:lag|delay)s?",
}


def unsupported(word: object) -> str | None:
    """Return the refusal of a field, a column or a part of a notation that asks for one of them.

    >>> unsupported("setup_times"), unsupported("release")
    ('setup times are not supported', None)
    """
    plain = re.sub(r"[\s_-]", "", word[:100].lower()) if isinstance(word, str) else ""
    for name, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, plain):
            return f"{name} are not supported"
    return None
