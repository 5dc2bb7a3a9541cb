"""From the bytes of each file format to sheets of text, within the limits."""
