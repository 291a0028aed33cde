EDITS = {
    "recipes": ["np.array([[0.1, 0.5], [0.2, 0.0]])"],
    "beta": ["0.05", "0.87"],
    "C": ["np.sqrt(417)", "150"],
    "true_betas": ["[0.05, 0.58, 0.95]"],
}
NOT_DRAWN = ["recipes", "true_betas"]
