"""The built-in methods. Each module lists its entries in `METHODS`."""
