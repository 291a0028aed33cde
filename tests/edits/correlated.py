EDITS = {
    "pair_v": ["np.array([0.1, 0.9])"],
    "pair_budget": ["np.sqrt(2)"],
    "network": [
        "nx.florentine_families_graph()",
        "nx.disjoint_union(nx.cycle_graph(3), nx.star_graph(4))",
    ],
    "beta": ["0.0", "0.97"],
    "C": ["np.sqrt(11)", "40"],
    "footprints": ["np.array([[1, 0], [0, 3]])"],
    "small_budget": ["5"],
    "us_budget": ["200"],
    "seed": ["7"],
    "high_budget": ["3.4"],
    "betas": ["[0.3, 0.99]"],
}
NOT_DRAWN = ["seed", "high_budget", "betas"]
