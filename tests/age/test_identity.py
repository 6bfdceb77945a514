import random

from genarch.age.identity import Repeat, identity_at, identity_inside, identity_outside
from tests.age.plain import random_dna


def test_each_measure_equals_its_definition():
    rng = random.Random(0)
    for _ in range(2000):
        s = random_dna(rng, rng.randint(1, 30), rng.choice(["A", "AC", "AAAC"]))
        start, end = sorted(rng.sample(range(len(s) + 1), 2))
        size = end - start
        results = [s[:p] + s[p + size :] for p in range(len(s) - size + 1)]
        assert identity_at(s, start, end).length == results.count(results[start]) - 1
        outside = max(k for k in range(start + 1) if s[start - k : start] == s[end : end + k])
        assert identity_outside(s, start, end) == Repeat(start - outside, end, outside)
        inside = max(k for k in range(size // 2 + 1) if s[start : start + k] == s[end - k : end])
        assert identity_inside(s, start, end) == Repeat(start, end - inside, inside)


def test_unknown_letters_are_not_identical():
    assert identity_at("GA??CA??", 1, 5) == Repeat(1, 5, 1)
    assert identity_outside("??AC??", 2, 4).length == 0
