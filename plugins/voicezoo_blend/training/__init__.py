"""The trainers `pool` and `blend`."""
