EDITS = {
    "club": [
        "nx.florentine_families_graph()",
        'nx.DiGraph([("a", "b"), ("b", "c"), ("d", "$e$"), ("$e$", "d"), ("f", "a")])',
    ],
    "instructor": ["0", "0.83"],
    "officer": ["1"],
    "others": ["0", "1"],
    "beta": ["0.99", "0"],
    "spare": ["0", "100"],
    "seed": ["5"],
    "searches": ["30"],
}
NOT_DRAWN = ["beta", "spare", "seed", "searches"]
