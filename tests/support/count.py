"""Print how many test cases passed and failed in the last 'meson test' of some build folders."""
import argparse
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(build: Path) -> list[str]:
    log = build / "meson-logs" / "testlog.junit.xml"
    if not log.exists():
        return ["failed"]
    found = []
    for case in ElementTree.parse(log).iter("testcase"):
        tags = {child.tag for child in case}
        failed = tags & {"error", "failure"}
        found.append("failed" if failed else "skipped" if "skipped" in tags else "passed")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("builds", nargs="+", type=Path)
    parser.add_argument("--failed-stages", type=int, default=0,
                        help="failures that the logs may not show, such as lint's")
    arguments = parser.parse_args()
    counts = Counter(outcome for build in arguments.builds for outcome in outcomes(build))
    if counts["skipped"]:
        print(f"{counts['skipped']} skipped")
    print(f"{counts['passed']} passed, {max(counts['failed'], arguments.failed_stages)} failed")


if __name__ == "__main__":
    main()
