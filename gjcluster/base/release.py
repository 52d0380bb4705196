"""The number of this release."""

RELEASE = "1.2.0"
