"""The `repeated` method: its options and statistics, its model, and its rows. The entry is in `builtin.repeated`."""
