"""The record of a run: its results file, its manifest and its checksums."""
