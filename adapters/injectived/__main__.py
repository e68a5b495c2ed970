"""Runs the adapter from wherever its folder is: `python3 adapters/injectived --help`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
    from adapters.injectived.launch import main

    sys.exit(main(sys.argv[1:]))
