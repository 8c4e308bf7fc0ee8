"""`train emotion`. Speaking imports nothing from here."""
