"""Automata for tests, built, run and minimised by the plainest means."""

from itertools import product

from christol import Automaton


def class_count(automaton):
    """The number of classes of equivalent states, by Hopcroft's splitting of blocks."""
    states = range(len(automaton))
    blocks = {
        frozenset(s for s in states if automaton.outputs[s] == value) for value in set(automaton.outputs)
    }
    waiting = set(blocks)
    while waiting:
        splitter = waiting.pop()
        for letter in range(len(automaton.transitions[0])):
            entering = {s for s in states if automaton.transitions[s][letter] in splitter}
            for block in [block for block in blocks if block & entering and block - entering]:
                halves = {block & entering, block - entering}
                blocks = blocks - {block} | halves
                waiting = waiting - {block} | halves
    return len(blocks)


def run(automaton, index, padding=0):
    """The output at an index that is written with `padding` high zeros."""
    word, base, state = [], automaton.base, automaton.start
    while any(index):
        word.append(sum(entry % base * base**place for place, entry in enumerate(reversed(index))))
        index = [entry // base for entry in index]
    word += [0] * padding
    for letter in word if automaton.order == "lsd" else reversed(word):
        state = automaton.transitions[state][letter]
    return automaton.outputs[state]


def box(size, tracks):
    return list(product(range(size), repeat=tracks))


def random_automaton(rng, states, base, order, tracks=1, values=4):
    """Transitions lean forwards, so that there are transient states and several closed components."""
    outputs = [rng.randrange(values) for _ in range(states)]
    transitions = [
        [rng.randint(max(0, s - (rng.random() < 0.3)), min(s + 2, states - 1)) for _ in range(base**tracks)]
        for s in range(states)
    ]
    for state, row in enumerate(transitions):
        if order == "lsd":
            row[0] = rng.choice([other for other in range(states) if outputs[other] == outputs[state]])
    if order == "msd":
        transitions[0][0] = 0
    return Automaton(outputs, transitions, base=base, order=order, tracks=tracks, modulus=values)
