"""What users give and get: text files, tables, labels, audio, timings and the terminal."""
