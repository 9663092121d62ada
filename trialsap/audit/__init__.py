"""The record of a run and the life of a plan: the manifest, the lock, amendments and blinding."""
