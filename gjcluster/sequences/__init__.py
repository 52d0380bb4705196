"""Given sequences: reading them in pieces, and finding where they break a rule."""
