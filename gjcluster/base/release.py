"""The number of this release."""

RELEASE = "1.1.0"
