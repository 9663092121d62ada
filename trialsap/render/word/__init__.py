"""A Document as WordprocessingML (ECMA-376 part 1)."""
