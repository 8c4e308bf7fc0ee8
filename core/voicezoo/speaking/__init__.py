"""The synthesiser, the controllers that steer it, and the speech that it makes."""
