"""The stand-alone checker: its own command line, and the file that is handed out."""
