EDITS = {
    "economy": [
        'nx.path_graph(["a", "$b$", "A very long name indeed"], create_using=nx.DiGraph)',
        "nx.florentine_families_graph()",
    ],
    "beta": ["0.97", "0"],
    "seed": ["3"],
    "spare": ["0", "100"],
    "mild": ["0.5"],
    "grave": ["-6"],
}
NOT_DRAWN = ["seed", "spare", "mild", "grave"]
