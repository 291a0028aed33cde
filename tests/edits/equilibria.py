EDITS = {
    "pair_Lambda": ["[[0.2, 0.3], [0.9, 0]]"],
    "pair_D": ["[3, 0]"],
    "economy": [
        'nx.path_graph(["a", "$b$", "A very long name indeed"], create_using=nx.DiGraph)',
        "nx.cycle_graph(9, create_using=nx.DiGraph)",
    ],
    "beta": ["0.99", "0"],
    "too_strong": ["0.5"],
}
NOT_DRAWN = ["pair_Lambda", "pair_D", "too_strong"]
