"""The layout of each kind of output. Each module has `LAYOUTS`, a map from a kind to its `Layout`."""
