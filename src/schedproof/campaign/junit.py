"""A campaign as JUnit XML: a test case for each problem and each claim."""

from __future__ import annotations

import json
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from schedproof.campaign.tally import Count, Tally
from schedproof.display.wording import printable

_TOTALS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(tally: Tally) -> str:
    """Undecided work is an error, and a target that was not really tested is skipped."""
    root = Element("testsuites", name="schedproof campaign")
    for kind, name in (("problem", "differential"), ("claim", "claims")):
        if counts := tally.of_kind(kind):
            suite = SubElement(root, "testsuite", name=name)
            seed = {"name": "seed", "value": str(tally.seed)}
            SubElement(SubElement(suite, "properties"), "property", seed)
            for target, count in counts.items():
                seconds = f"{count.seconds:.3f}"
                case = SubElement(suite, "testcase", classname=name, name=target, time=seconds)
                _describe(case, tally, target, count)
    for group in (root, *root):
        cases = list(group.iter("testcase"))
        group.set("tests", str(len(cases)))
        group.set("time", f"{sum(float(case.attrib['time']) for case in cases):.3f}")
        for total, tag in _TOTALS.items():
            group.set(total, str(sum(case.find(tag) is not None for case in cases)))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n'


def _describe(case: Element, tally: Tally, target: str, count: Count) -> None:
    failures = [failure for failure in tally.failures if failure.target == target]
    undecided = [f"{unit}: {why}" for unit, why in tally.undecided if unit.target == target]
    if failures:
        lines = [
            line
            for failure in failures
            for line in (failure.reason, json.dumps(failure.counterexample), failure.replay)
        ]
        element = SubElement(case, "failure", message=printable(failures[0].reason))
        element.text = "\n".join(map(printable, lines))
    elif undecided:
        element = SubElement(case, "error", message="undecided")
        element.text = "\n".join(map(printable, undecided))
    elif not count.met:
        why = "no case met its hypothesis" if count.units else "the campaign did not reach it"
        SubElement(case, "skipped", message=why)
    SubElement(case, "system-out").text = f"{count.examples} cases in {count.units} units"
