"""The command line. Nothing here loads a numerical library before a command runs."""
