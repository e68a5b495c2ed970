"""The project's own checks: counting tests, linting, and the coverage gate."""
