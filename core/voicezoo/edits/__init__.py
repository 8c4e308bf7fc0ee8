"""What methods share: offsets, transforms, and conversion between acoustic spaces."""
