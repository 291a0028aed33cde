EDITS = {
    "budget": ["1.1"],
    "a": ["np.array([9.0, 9.0, 0.0, 2.0, 1.0])"],
    "spare_by_hand": ["0"],
    "seed": ["1"],
    "draws": ["50"],
    "risk_aversion": ["1"],
    "attack_size": ["2"],
}
NOT_DRAWN = ["risk_aversion"]
