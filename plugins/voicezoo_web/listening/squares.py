"""Latin and Graeco-Latin squares: a row is a group of listeners, a column a set of sentences."""


def latin(size: int, row: int, column: int) -> int:
    return (row + column) % size


def has_graeco_latin(size: int) -> bool:
    """There is none of size 2 or 6, and those of 10, 14 and so on have no simple construction."""
    return size % 4 != 2


def graeco_latin(size: int, row: int, column: int) -> tuple[int, int]:
    """Two symbols that each form a Latin square, and that meet in every pairing once.

    These are (13) and (14) of Hsu and Chen. It is the product of a square of odd size, i + j
    against i + 2j, and one of size 2ᵏ, i + j against i + xj in polynomials modulo xᵏ + x + 1.
    """
    even = size & -size
    odd = size // even
    (i, low_i), (j, low_j) = divmod(row % size, even), divmod(column % size, even)
    times_x = low_j << 1
    if times_x >= even:
        times_x ^= even | 0b11
    return (i + j) % odd * even + (low_i ^ low_j), (i + 2 * j) % odd * even + (low_i ^ times_x)
