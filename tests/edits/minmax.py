EDITS = {
    "town": [
        'nx.path_graph(["a", "$b$", "A very long name indeed"], create_using=nx.DiGraph)',
        "nx.florentine_families_graph()",
    ],
    "beta": ["0.97", "0"],
    "seed": ["3"],
    "draws": ["100"],
    "spare": ["0", "100"],
}
NOT_DRAWN = ["seed", "draws"]
