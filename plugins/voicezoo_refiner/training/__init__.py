"""Training a refiner. Only `network`, `losses` and `fitting` need PyTorch."""
