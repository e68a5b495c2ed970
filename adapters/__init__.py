"""Adapters: other implementations, made to speak the adapter protocol."""
