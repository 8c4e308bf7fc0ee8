"""HTS's text form of questions and decision trees.

    QS C-Nasal { "*-m+*","*-n+*" }
    {*}[2]
    {
       0 C-Nasal   -1  "mcp_s2_3"
      -1 ...
    }

A row is a node, its question, where no leads and where yes leads. A leaf's name ends in its number.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from voicezoo.plugin import Forest

MOST_QUESTIONS = 20_000
MOST_PATTERNS = 20_000
MOST_NODES = 200_000
_LONGEST_PATTERN = 200

_TREE = re.compile(r"\n[ \t]*\{([^{}\s]*)\}\[([0-9]{1,3})\]")
_PATTERN = re.compile(r'"([^"]*)"|([^\s,"]+)')


def patterns_in(text: str) -> tuple[str, ...]:
    """The items of a list such as `"*-a+*","*-i+*"`, whose quotes are optional."""
    plain = text.strip()[1:-1].split('","')
    if text.count('"') == 2 * len(plain):
        return tuple(plain)
    if text.count('"') % 2:
        raise ValueError("a pattern lacks a quotation mark")
    return tuple(quoted or bare for quoted, bare in _PATTERN.findall(text))


class TreeReader:
    """Reads each of a voice's tree sections, and gathers their questions into one list."""

    def __init__(self) -> None:
        self.questions: dict[str, tuple[str, ...]] = {}
        self._numbers: dict[tuple[str, str], int] = {}
        self._patterns: set[str] = set()

    def read(self, text: str) -> dict[int, Forest]:
        """Each state's tree, in the file's order and with its leaves numbered from 0."""
        if text.count("\n") > MOST_QUESTIONS + MOST_NODES:
            raise ValueError(f"it has over {MOST_NODES:,} nodes")
        head, *parts = _TREE.split(f"\n{text}")
        defined = dict(_definitions(head))
        trees = {}
        for labels, state, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            if labels.strip('"') != "*":
                raise NotImplementedError("it has separate trees for separate phones")
            if int(state) in trees:
                raise ValueError(f"state {state} has two trees")
            trees[int(state)] = self._tree(body.split(), defined)
        return trees

    def _tree(self, tokens: list[str], defined: Mapping[str, str]) -> Forest:
        if len(tokens) == 1:
            return replace(Forest.stumps(1), roots=np.array([_leaf(tokens[0])]))
        if len(tokens) % 4 != 2 or len(tokens) < 6 or (tokens[0], tokens[-1]) != ("{", "}"):
            raise ValueError("a tree's rows are not whole")
        ids, names, noes, yeses = (tokens[column:-1:4] for column in range(1, 5))
        # The root is left out: nothing may lead to it.
        rows = {node: row for row, node in enumerate(ids) if row}
        children = [[rows.get(to) or _leaf(to) for to in side] for side in (noes, yeses)]
        numbers = {name: self._number(name, defined) for name in dict.fromkeys(names)}
        question = np.array([numbers[name] for name in names], np.int32)
        return Forest(np.zeros(1, np.int32), question, np.array(children, np.int32).T)

    def _number(self, name: str, defined: Mapping[str, str]) -> int:
        if name not in defined:
            raise ValueError(f"a tree asks the undefined question {name[:40]!r}")
        key = name, defined[name]
        if key not in self._numbers:
            patterns = patterns_in(defined[name])
            self._patterns.update(patterns)
            if len(self._numbers) >= MOST_QUESTIONS or len(self._patterns) > MOST_PATTERNS:
                raise ValueError(f"it has over {MOST_QUESTIONS:,} questions or patterns")
            if max(map(len, patterns), default=0) > _LONGEST_PATTERN:
                raise ValueError(f"a pattern has over {_LONGEST_PATTERN} characters")
            self._numbers[key] = number = len(self._numbers)
            # Two sections may give one name different patterns.
            self.questions[f"{name} {number}" if name in self.questions else name] = patterns
        return self._numbers[key]


def _definitions(text: str) -> Iterator[tuple[str, str]]:
    for line in text.split("\n"):
        if fields := line.split(None, 2):
            body = fields[-1].rstrip()
            if len(fields) < 3 or fields[0] != "QS" or (body[0], body[-1]) != ("{", "}"):
                raise ValueError(f"{line[:30]!r} is not a question")
            yield fields[1], body[1:-1]


def _leaf(name: str) -> int:
    _, underscore, number = name.strip("\"'").rpartition("_")
    if not (underscore and number.isdecimal() and len(number) < 8 and int(number)):
        raise ValueError(f"a tree leads to {name[:40]!r}, which is neither a node nor a leaf")
    return -int(number)


def quoted(patterns: Sequence[str]) -> str:
    return ",".join(f'"{pattern}"' for pattern in patterns)


def write_trees(
    forest: Forest, questions: Sequence[tuple[str, Sequence[str]]], prefix: str
) -> tuple[str, list[list[int]]]:
    """A forest as text, and the forest's leaves in the order that each tree numbers them."""
    asked, children = forest.question.tolist(), forest.children.tolist()
    lines = [f"QS {questions[q][0]} {{ {quoted(questions[q][1])} }}" for q in sorted(set(asked))]
    orders = []
    for state, root in enumerate(forest.roots.tolist(), 2):
        lines += ["", f"{{*}}[{state}]"]
        if root < 0:
            lines.append(f'   "{prefix}_s{state}_1"')
            orders.append([~root])
            continue
        nodes, leaves, rows = [root], list[int](), []
        for row, node in enumerate(nodes):  # grows as it goes, so parents come first
            onward = []
            for child in children[node]:
                if child < 0:
                    leaves.append(~child)
                    onward.append(f'"{prefix}_s{state}_{len(leaves)}"')
                else:
                    onward.append(str(-len(nodes)))
                    nodes.append(child)
            if row > MOST_NODES:
                raise ValueError(f"a tree has over {MOST_NODES:,} nodes")
            rows.append(f"{-row:4} {questions[asked[node]][0]} {onward[0]} {onward[1]}")
        lines += ["{", *rows, "}"]
        orders.append(leaves)
    return "\n".join(lines) + "\n", orders
