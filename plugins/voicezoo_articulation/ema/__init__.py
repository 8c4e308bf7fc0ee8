"""Reading electromagnetic articulography (EMA) files."""
