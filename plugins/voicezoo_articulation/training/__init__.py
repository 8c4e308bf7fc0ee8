"""Training the joint model. Speaking imports nothing from here."""
