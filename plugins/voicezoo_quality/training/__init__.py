"""Training quality models. Speaking never imports this."""
