"""The `christol` command."""
