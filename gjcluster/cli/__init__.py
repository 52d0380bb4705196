"""The command line. The parser loads no numerical library; each command loads its own."""
