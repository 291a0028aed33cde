EDITS = {
    "school": [
        'nx.path_graph(["a", "$b$", "A very long name indeed"], create_using=nx.DiGraph)',
        "nx.florentine_families_graph()",
    ],
    "beta": ["0.3205", "0"],
    "spare": ["0", "100"],
    "strong": ["0.1"],
}
NOT_DRAWN = ["spare", "strong"]
