"""`python -m trialsap`, for where the command is not on the PATH."""

from trialsap.cli import main

if __name__ == "__main__":
    main()
