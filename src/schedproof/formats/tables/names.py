"""The usual spellings of a table's column names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping

SKIP = "skip"

# Names are compared in lower case, without spaces, punctuation or a unit. Of two columns that
# could name the jobs, the one listed earlier is taken.
_SPELLINGS = {
    "id": "id jobid taskid activityid job task activity operation jobname taskname name order "
    "jobs tasks jobnumber jobno jobnr tasknumber taskno orderid ordernumber orderno "
    "j i no nr number index",
    "duration": "duration p pj pi dur processingtime processing proctime processtime length "
    "runtime executiontime processingtimes",
    "release": "release r rj ri releasedate releasetime head ready readytime readydate arrival "
    "arrivaltime arrivaldate earlieststart releases releasedates releasetimes heads",
    "tail": "tail q qj qi deliverytime delivery tails deliverytimes",
    "deadline": "deadline harddeadline dbar dbarj latestend latestfinish deadlines",
    "due": "due duedate duetime dueby duedates",
    "weight": "weight w wj wi weights",
    "early": "early earliness earlinesscost earlinesspenalty alpha alphaj",
    "late": "late tardiness tardinesscost tardinesspenalty beta betaj",
    "demand": "demand resourcedemand demands",
    "cost": "cost costfunction",
    "durations": "durations",
    "predecessors": "predecessors predecessor pred preds prec precedence precedences dependson "
    "dependencies prerequisites immediatepredecessors immediatepredecessor",
    "successors": "successors successor succ succs immediatesuccessors",
}
# A column with one of these names is skipped, unless the table turns out to be a shop. Of two
# that could name the job or give the step, the one listed earlier is taken.
SHOP_SPELLINGS = {
    "machine": "machine machines machineid machinename machineno machinenr machinenumber "
    "workcenter workcentre workstation station equipment resource m",
    "id": "jobid job jobs jobname jobnumber jobno jobnr orderid ordernumber orderno workorder "
    "order lot part product name j id",
    "step": "step stepno stepnumber stepid sequence seq sequenceno operationno operationnr "
    "sequencenumber stepindex operationnumber opno opnr opnumber opseq opindex operationorder "
    "operationsequence operationindex position pos stage order operation op opid "
    "operationid taskid tasknumber taskno task activity",
}
FIELDS = (*_SPELLINGS, "machine", "step", "resource")
_RESOURCE = re.compile(
    r"(?:r|res|demand)([0-9]{1,6})|(?:resource|demandr|demandres)([0-9]{1,6}|[a-z])"
)
SPELLINGS = {word: field for field, words in _SPELLINGS.items() for word in words.split()}

_READINGS = {
    "d dj di": ("deadline", "due", "duration"),
    "t tj ti time": ("duration", "release", "tail"),
    "dd deliverydate end enddate endtime finish finishdate finishtime": ("deadline", "due", SKIP),
    "start startdate starttime": ("release", SKIP),
    "after before": ("predecessors", "successors"),
    "delay delays lag": ("tail", SKIP),
}
AMBIGUOUS = {word: fields for words, fields in _READINGS.items() for word in words.split()}

SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 604800}
_UNITS = {
    word: unit
    for unit, words in zip(SECONDS, ("s sec secs", "min mins", "h hr hrs", "d", "wk"), strict=True)
    for word in (unit, f"{unit}s", *words.split())
}
# Units that are not converted, yet are told without brackets.
_OTHER_UNITS = (
    "ms msec milliseconds shifts months quarters years yrs sekunden minuten std stunden "
    "tage tagen schichten wochen monate jahre secondes heures jours semaines mois "
    "années segundos minutos horas días dias turnos semanas meses años minuti giorni "
    "settimane uur uren dagen weken godz godziny dni сек мин часы часов дни дней"
)
_WORD = re.compile(r"[^\W_]+")
_BRACKETED = re.compile(r"(.+?)[(\[{<【](?:in )?([^()\[\]{}<>【】]*)[)\]}>】]\W*", re.DOTALL)
_ANY_BRACKETS = re.compile(r"[(\[{<【«](?:in )?([^()\[\]{}<>【】«»]+)")
_BEFORE_UNITS = ("in", "en", "em", "w", "v", "i", "\N{CYRILLIC SMALL LETTER VE}")
_NAME_ENDINGS = ("date", "time")
_NO_UNIT = re.compile(r"optional|required|hard|est|estimated|planned|date|iso|yyyy.+|dd\W.*|mm\W.*")
_KEY_WORDS = {"duration", "processing", "release", "deadline", "due", "tail", "predecessors"}
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks"}
_MACHINE = re.compile(r"(?:p|m|machine|duration|processingtime)(?:on)?(?:machine|m)?([0-9]{1,6})")


def time_unit(word: str) -> str | None:
    """Return the key of `SECONDS` that a word such as "h" or "Minutes" stands for."""
    return _UNITS.get(word.strip(" .").lower())


def _is_unit(word: str) -> bool:
    return word in _UNITS or word in _OTHER_UNITS.split()


def _words(name: str) -> tuple[list[str], str]:
    """Split "Processing time (min)" into its words and its label, which may be a unit."""
    name = unicodedata.normalize("NFKC", name[:200]).casefold()
    bracketed = _BRACKETED.fullmatch(name)
    if bracketed and not bracketed[2].isdecimal():
        return _WORD.findall(bracketed[1]), bracketed[2]
    words = _WORD.findall(name) or ["no"] * (name.strip() == "#")
    if len(words) > 1 and _is_unit(words[-1]):
        return words[: -2 if words[-2] == "in" else -1], words[-1]
    return words, ""


def spelling(name: str) -> str:
    """Reduce a column's name to the form in which names are compared."""
    words = _words(name)[0]
    whole = "".join(words)
    if whole not in SPELLINGS and len(words) > 1:
        if words[0] in ("job", "task") and "".join(words[1:]) in SPELLINGS:
            return "".join(words[1:])
        for split in range(1, len(words)):  # "Release date r_j" says the same thing twice
            first, second = "".join(words[:split]), "".join(words[split:])
            if SPELLINGS.get(first, "") == SPELLINGS.get(second):
                return first
    return whole


def unit_of(name: str) -> str | None:
    """Return a column's unit: a key of `SECONDS`, or else its label as it stands.

    >>> [unit_of(name) for name in ("p (Hrs)", "r [Schichten]", "Dauer in Tagen", "Release (r_j)")]
    ['hour', 'schichten', 'tagen', None]
    """
    words, label = _words(name)
    if not label and len(words) > 1 and spelling(name) not in SPELLINGS:
        marked = words[-2] in _BEFORE_UNITS or re.search(r"[/,]\s*[^\W\d]+\W*$", name)
        label = words[-1] if marked or "".join(words[:-1]) in SPELLINGS else ""
        label = "" if label in _NAME_ENDINGS or machine_of(name) is not None else label
    labels = [label]
    if spelling(name) not in SPELLINGS:  # a stated column may have its unit anywhere
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
        plain = unicodedata.normalize("NFKC", spaced).casefold()
        labels += [found for found in _ANY_BRACKETS.findall(plain) if not found.isdecimal()]
        labels += [word for word in _WORD.findall(plain) if len(word) > 1 and _is_unit(word)]
    return next(filter(None, (_as_unit(label, name) for label in labels)), None)


def unit_in(cell: object) -> str | None:
    """Return the unit in a cell that holds nothing else, such as "hours" or "[Tage]"."""
    word = cell.strip().casefold() if isinstance(cell, str) else ""
    if _is_unit(word.removeprefix("in ")):
        return _as_unit(word.removeprefix("in "), "")
    return unit_of(f"p {word}") if _ANY_BRACKETS.match(word) else None


def _as_unit(label: str, name: str) -> str | None:
    label = " ".join(label.split()).strip(" .")
    if unit := time_unit(label):
        return unit
    bare = "".join(_WORD.findall(label))
    symbol = bare in ("dj", "di") or (bare in SPELLINGS and SPELLINGS[bare] == _field_of(name))
    return None if not label or symbol or _NO_UNIT.fullmatch(label) else label


def _field_of(name: str) -> str | None:
    return SPELLINGS.get(spelling(name))


def machine_of(name: str) -> int | None:
    """Return the number in a name such as "p2" or "Machine 2", a job's duration on that machine."""
    match = _MACHINE.fullmatch(spelling(name))
    return int(match[1]) if match else None


def resource_of(name: str) -> int | None:
    """Return the number in a name such as "R2" or "Resource B", the demand for that resource."""
    match = _RESOURCE.fullmatch("".join(_WORD.findall(name[:200].casefold().partition("(")[0])))
    if match is None or match[0] == "resources":
        return None
    mark = match[1] or match[2]
    return int(mark) if mark.isdecimal() else ord(mark) - ord("a") + 1


def has_shop_name(name: str) -> bool:
    word = spelling(name)
    return any(word in words.split() for words in SHOP_SPELLINGS.values())


def stated_field(name: str, columns: Mapping[str, str] | None) -> str | None:
    """Return what the caller has said that a column is."""
    return next((field for key, field in (columns or {}).items() if same_name(key, name)), None)


def same_name(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def near_miss(name: str) -> str | None:
    """Return the field that an unknown name may be a slip for, or that it mentions.

    >>> near_miss("Relase date"), near_miss("Planned deadline"), near_miss("Height")
    ('release', 'deadline', None)
    """
    words, word = _words(name)[0], spelling(name)
    if _REMARKS.intersection(words):
        return None
    for known, field in SPELLINGS.items():
        slips = 0 if len(known) < 4 else 1 if len(known) < 8 else 2
        if field == "id" and slips < 2:
            continue
        if len(known) == 3 and (sorted(word) == sorted(known) or word == f"{known}s"):
            return field
        # Another first letter makes another word, as with height, mail and date.
        kindred = word[:1] == known[0] or slips > 1 or word in (known[1:], known[1::-1] + known[2:])
        if slips and kindred and _is_within(word, known, slips):
            return field
    parts = [part.rstrip("0123456789") for part in words]
    return next((SPELLINGS[part] for part in parts if part in _KEY_WORDS), None)


def _is_within(word: str, known: str, slips: int) -> bool:
    """Tell whether so few insertions, deletions, changes and swaps turn one word into the other."""
    if word == known or slips == 0 or abs(len(word) - len(known)) > slips:
        return word == known
    while word[:1] == known[:1]:
        word, known = word[1:], known[1:]
    rests = [(word[1:], known), (word, known[1:]), (word[1:], known[1:])]
    if word[1::-1] == known[:2]:
        rests.append((word[2:], known[2:]))
    return any(_is_within(left, right, slips - 1) for left, right in rests)
