import pytest

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.datasets.bea import everyday_words
from shockprot_lib.explorers.economy import _sector_search

# How the first match begins, among 398 sectors and among 71.
MEANT = {
    "oil": ("Oil and gas extraction", "Oil and gas extraction"),
    "gas": ("Oil and gas extraction", "Oil and gas extraction"),
    "electricity": ("Electric power", "Utilities"),
    "electric": ("Electric power", "Utilities"),
    "cars": ("Automobile", "Motor vehicles"),
    "the car industry": ("Automobile", "Motor vehicles"),
    "oil companies": ("Oil and gas extraction", "Oil and gas extraction"),
    "computer chips": ("Semiconductor and related", "Computer and electronic"),
    "banks": ("Monetary authorities", "Federal Reserve banks"),
    "chips": ("Semiconductor and related", "Computer and electronic"),
    "petrol": ("Petroleum refineries", "Petroleum and coal"),
    "planes": ("Aircraft manufacturing", "Other transportation equipment"),
    "air": ("Air transportation", "Air transportation"),
    "drugs": ("Pharmaceutical", "Chemical products"),
    "hospital": ("Hospitals", "Hospitals"),
    "housing": ("Owner-occupied", "Housing"),
    "software": ("Software publishers", "Publishing industries"),
    "phones": ("Wireless", "Broadcasting and telecommunications"),
    "lorries": ("Truck transportation", "Truck transportation"),
    "steel": ("Iron and steel", "Primary metals"),
    "university": ("Junior colleges", "Educational services"),
    "Fast food": ("Limited-service", "Food services"),
}


def sector_search(sectors):
    year = {398: 2017, 71: 2012}[sectors]
    return _sector_search(sl.datasets.us_accounts(year, sectors), "Hospitals")


@pytest.mark.parametrize(("column", "sectors"), [(0, 398), (1, 71)])
def test_everyday_words_find_what_a_student_means(column, sectors):
    search = sector_search(sectors)
    for typed, meant in MEANT.items():
        assert search.texts[search.find(typed)].startswith(meant[column]), typed
    assert [search.find(text) for text in search.texts[::7]] == list(range(0, sectors, 7))


def test_every_everyday_word_names_a_real_sector():
    assert everyday_words().keys() <= {*sector_search(398).texts, *sector_search(71).texts}


def test_jupyter_takes_the_best_match_and_offers_the_others_in_order():
    texts = ["Boilers", "Mining, except oil", "Oilseed", "Fats and oils", "Wells", "Coal"]
    search = ex.Search("sector", "Sector", dict(enumerate(texts)), 5, {4: ["oil"]})
    assert search.matches("oil") == [4, 3, 2, 0, 1]
    explorer = ex.Explorer(controls=[search], panels=[], readout="{sector}")
    _, box, others = explorer.children[0].children[0].children
    for _ in range(2):
        box.value = "oil"
        assert explorer.values == {"sector": 4}
        others.label = "Oilseed"
        assert explorer.values == {"sector": 2}
