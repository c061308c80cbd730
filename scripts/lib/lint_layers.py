"""Checks that each source folder includes only those above it in docs/architecture.md."""
import re
import sys
from pathlib import Path


def folders_in_order(page: Path) -> list[str]:
    table = page.read_text().split("| Folder |")[1].split("\n\n")[0]
    first_cells = [row.split("|")[1] for row in table.splitlines()[2:]]
    return [name for cell in first_cells for name in re.findall("`(.*?)`", cell)]


def faults(root: Path, order: list[str]) -> list[str]:
    found = []
    for file in sorted(root.rglob("*.[ch]pp")):
        folder = file.parent.relative_to(root).as_posix()
        if folder not in order:
            found.append(f"{file}: docs/architecture.md does not list the folder {folder}")
            continue
        allowed = order[:order.index(folder) + 1]
        found += [f"{file}: {folder} may not include {other}"
                  for other in re.findall(r'#include "mcsplicer/(.*)/\w+\.hpp"', file.read_text())
                  if other not in allowed]
    return found


def main() -> int:
    order = folders_in_order(Path("docs/architecture.md"))
    found = faults(Path("src"), order) + faults(Path("include/mcsplicer"), order)
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
