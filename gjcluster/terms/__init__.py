"""From what the user wrote to the forbidden set: spellings, the alphabet and both strands."""
