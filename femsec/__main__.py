"""`python -m femsec`, for where the scripts folder isn't on the path."""

from femsec.cli.commands import main

if __name__ == "__main__":
    main()
