"""The real node, an unmodified `injectived`, as an adapter."""
