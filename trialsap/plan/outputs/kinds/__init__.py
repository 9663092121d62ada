"""The kinds of output. Each module lists its models in `KINDS`."""
