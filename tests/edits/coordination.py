EDITS = {
    "favourites": ["[20, -3.5]", "[9, 9]"],
    "strengths": ["[0, 3.3]"],
    "office": [
        'nx.cycle_graph(["Ada", "$B$", "A very long name indeed"])',
        "nx.DiGraph([(0, 1), (1, 0), (2, 3), (3, 2), (4, 5), (5, 4), (6, 0), (6, 2)])",
    ],
    "spare": ["0", "50"],
}
NOT_DRAWN = ["spare"]
