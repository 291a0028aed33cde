"""What a student might search for, and the page that teaches it."""

TERMS = {
    "waterfilling": ["waterfilling", "water filling", "water-filling"],
    "production": [
        *("Cobb-Douglas", "Cobb Douglas", "Cobb–Douglas", "labor", "labour"),
        *("Leontief", "Domar", "PageRank"),
    ],
    "minmax": ["minimax", "min-max", "minmax", "centrality"],
    "quadratic": ["Calvo", "Katz", "Bonacich", "strategic complements"],
    "dollars": ["Hulten", "Tohoku"],
    "opinions": ["Friedkin", "DeGroot", "stubborn agents"],
    "star": ["hub and spoke"],
    "rewiring": ["rewiring", "Sherman-Morrison"],
    "correlated": ["correlated"],
    "background": ["KKT", "Perron-Frobenius"],
    "equilibria": ["spectral radius", "Neumann series"],
    "coordination": ["Nash equilibrium", "best response"],
    "cite": ["how to cite", "BibTeX"],
    "history": ["regret"],
    "your-network": ["CSV", "input-output matrix"],
}
