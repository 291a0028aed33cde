EDITS = {
    "village": [
        "nx.cycle_graph(5, create_using=nx.DiGraph)",
        "nx.path_graph(['$a', 'b$', 'c', 'd'])",
    ],
    "village_beta": ["0.95"],
    "network": ["nx.cycle_graph(3, create_using=nx.DiGraph)", "nx.florentine_families_graph()"],
    "beta": ["0.02", "0.99"],
    "spare": ["0", "5000"],
    "part": ["1"],
}
NOT_DRAWN = ["part"]
