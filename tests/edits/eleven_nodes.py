EDITS = {
    "network": ["nx.florentine_families_graph()", "nx.path_graph(4, create_using=nx.DiGraph)"],
    "beta": ["0.0", "0.97"],
    "C": ["np.sqrt(11)", "12"],
}
# Its caption names two nodes that depend on β, and the drawing is the bare network.
FIXED_FIGURES = ["The network, with its"]
