import sys

from heartdrum.cli import main

if __name__ == "__main__":
    sys.exit(main())
