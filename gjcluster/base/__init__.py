"""What every folder uses: errors and their advice, limits, files and pickling."""
