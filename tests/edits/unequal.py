EDITS = {
    "y": ["np.array([1.0, 5.0, 2.0, 2.0, 0.0, 3.0])"],
    "C": ["np.sqrt(3)", "30"],
    "cost_1": ["20"],
    "floor_2": ["0.5"],
    "cap_1": ["np.inf"],
    "seed": ["7"],
    "network": ["nx.florentine_families_graph()", "nx.path_graph(3)"],
    "beta": ["0.0", "0.97"],
    "budget": ["np.sqrt(11)", "20"],
    "us_budget": ["np.sqrt(417)"],
    "us_cap": ["np.inf"],
    "steep_cost": ["0.01", "400"],
    "top_cost": ["50"],
}
NOT_DRAWN = ["seed", "us_budget", "us_cap", "steep_cost", "top_cost"]
