"""What each kind of output measures. Each module has `MEASURES`, a map from a kind to its `Measure`."""
