"""What trainers share. Speaking never imports this package."""
