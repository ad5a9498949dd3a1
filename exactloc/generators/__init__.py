"""Making small, awkward problems, and making a failing one smaller."""
