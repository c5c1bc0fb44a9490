"""Les quatre tables françaises, sous le nom de leur colonne."""

import survlib as sl

NAMES = {
    "th_00_02": "TH 00-02 (hommes)",
    "tf_00_02": "TF 00-02 (femmes)",
    "td_88_90": "TD 88-90 (hommes)",
    "tv_88_90": "TV 88-90 (femmes)",
}
france = sl.load_dataset("tables_france")
TABLES = {name: sl.mortality_table(france.age, survivors=france[name]) for name in NAMES}
