"""`python -m slukh`."""

from slukh.apps.cli.main import main

if __name__ == "__main__":
    main()
