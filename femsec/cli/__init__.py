"""The command line: arguments become calls."""
