import numpy as np
import pytest

from voicezoo.hsmm.trees import Forest


def random_tree(rng, nodes):
    root, children = [0], []
    open_ends = [(root, 0)]
    for node in range(nodes):
        parent, side = open_ends.pop(rng.integers(len(open_ends)))
        parent[side] = node
        children.append([0, 0])
        open_ends += [(children[-1], 0), (children[-1], 1)]
    for leaf, (parent, side) in enumerate(open_ends):
        parent[side] = ~leaf
    return Forest(np.array(root), rng.integers(0, 9, nodes), np.array(children, int).reshape(-1, 2))


def walk(tree, answers):
    at = tree.roots[0]
    while at >= 0:
        at = tree.children[at, int(answers[tree.question[at]])]
    return ~at


def test_a_forest_agrees_with_walking_each_tree():
    rng = np.random.default_rng(0)
    trees = [random_tree(rng, nodes) for nodes in (40, 0, 1, 13)]
    answers = rng.random((200, 9)) < 0.5
    forest = Forest.join(trees)
    forest.check(9, 58)
    expected = np.array([[walk(tree, row) for tree in trees] for row in answers])
    expected += np.array([0, 41, 42, 44])
    np.testing.assert_array_equal(forest.leaves(answers), expected)


@pytest.mark.parametrize(
    ("question", "children"), [(0, [0, -1]), (0, [1, -1]), (0, [-1, -3]), (5, [-1, -2])]
)
def test_a_broken_tree_is_refused(question, children):
    with pytest.raises(ValueError, match="a tree"):
        Forest(np.array([0]), np.array([question]), np.array([children])).check(2, 2)
