"""A rule is one term over its alphabet. Here are its forms, and the rules for lists and graphs."""
