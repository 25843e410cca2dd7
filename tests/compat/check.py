"""usage: check.py NAME COMMAND...

Fails unless the command prints every line of each release's NAME.txt. It may print more: a release
can add.
"""

import pathlib
import subprocess
import sys

files = sorted(pathlib.Path(__file__).parent.glob(f"*/{sys.argv[1]}.txt"))
pinned = [line for file in files for line in file.read_text().splitlines()]
printed = subprocess.run(sys.argv[2:], check=True, stdout=subprocess.PIPE, text=True).stdout
lost = [line for line in pinned if line not in printed.splitlines()]
for line in lost:
    now = [other for other in printed.splitlines() if other.startswith(line.split(":")[0] + ":")]
    print(f"released: {line}\n     now: {[other for other in now if other not in pinned]}")
print(f"{len(pinned) - len(lost)} of {len(pinned)} released facts hold")
sys.exit(1 if lost or not pinned else 0)
