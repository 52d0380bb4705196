"""Certificates: writing them, and the stand-alone checker."""
