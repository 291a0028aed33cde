from pathlib import Path

# The country imports all its ore, so one sector has no output.
INVENTED = str(Path(__file__).with_name("invented_economy.csv"))

EDITS = {
    "flour_share": ["0.9"],
    "spending": ['{"bakery": 5, "mill": 0}'],
    "year": ["2020"],
    "spare": ["0", "4.321"],
    "gamma": ["1", "10"],
    "network": [
        "sl.datasets.us_industries(15)",
        f'sl.read_io_table({INVENTED!r}, output="Output", consumption="Households")',
    ],
    "rescaled": ['{"Oil and gas extraction": 2, "Utilities": 0}', '{"Utilities": 0.5}'],
}
NOT_DRAWN = ["flour_share", "spending", "gamma", "network", "rescaled"]
