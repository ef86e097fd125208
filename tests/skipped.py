"""Usage: skipped.py FOLDER [LAST_LINE]. Says what the pytest runs with reports there left out."""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def summary(folder):
    cases = [
        case for path in folder.glob("*.xml") for case in ElementTree.parse(path).iter("testcase")
    ]
    if not cases:
        return "No test ran."
    failed = sum(bool(case.findall("failure") + case.findall("error")) for case in cases)
    marks = (mark for case in cases for mark in case.iter("skipped"))
    reasons = Counter(mark.get("message") for mark in marks if mark.get("type") != "pytest.xfail")
    lines = [f"Of {len(cases)} tests, {failed} failed and {reasons.total()} were skipped."]
    return "\n".join(lines + [f"{n:5} skipped: {reason}" for reason, n in reasons.most_common()])


if __name__ == "__main__":
    print("", summary(Path(sys.argv[1])), *sys.argv[2:], sep="\n")
