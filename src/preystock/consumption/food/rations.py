"""The grams a day that each prey item in a stomach stands for."""

import numpy as np
import pandas as pd

from preystock.config.consumption import Evacuation
from preystock.config.food import Cylinder, Food, PreyQuality
from preystock.consumption.evacuation import daily_ration
from preystock.errors import InputError

# As in the North Sea stomach compilation of ICES (Vinther, FishStomachs 1.1, tables 3 and 4).
CYLINDERS = {
    "atlantic_cod": Cylinder(rho=0.00224),
    "haddock": Cylinder(rho=0.00191),
    "pollock": Cylinder(rho=0.00171, length_power=1.35, per_degree=0.081),
    "whiting": Cylinder(rho=0.00171, length_power=1.35, per_degree=0.081),
    "atlantic_mackerel": Cylinder(rho=0.00174, per_degree=0.08),
}
# Its energy densities of fish vary with size and quarter; these are their medians.
_QUALITIES = {
    "GADUS MORHUA": (4.1, 1),
    "MELANOGRAMMUS AEGLEFINUS": (4.5, 1),
    "MERLANGIUS MERLANGUS": (4.3, 1),
    "POLLACHIUS VIRENS": (4.8, 1),
    "TRISOPTERUS ESMARKII": (4.7, 1),
    "CLUPEA HARENGUS": (4.7, 1.08),
    "SPRATTUS SPRATTUS": (6.7, 1.08),
    **dict.fromkeys(("AMMODYTIDAE", "AMMODYTES", "AMMODYTES MARINUS"), (5, 1)),
    "HYPEROPLUS LANCEOLATUS": (5, 1),
    **dict.fromkeys(("PLEURONECTES PLATESSA", "SOLEA SOLEA", "LIMANDA LIMANDA"), (4, 0.94)),
    **dict.fromkeys(("CRABS", "LOBSTERS"), (5, 0.3)),
    "SHRIMPS": (4, 0.6),
    "CEPHALOPODS": (4.5, 1),
    "ECHINODERMS": (2.5, 0.25),
    "ANNELIDS": (2.7, 1),
}


def exponential(items: pd.DataFrame, evacuation: Evacuation) -> pd.Series:
    """A stomach's ration, shared by weight. Each item has its stomach's `contents_g`."""
    ration = daily_ration(items["contents_g"], items["temperature_c"], evacuation)
    return (ration * items["prey_weight_g"] / items["contents_g"]).fillna(0)


def cylinder(items: pd.DataFrame, predator: str, food: Food) -> pd.Series:
    """Rich meals and armoured prey stay longer, and so stand for less."""
    rate = food.cylinder.get(predator) or CYLINDERS.get(predator)
    if rate is None:
        raise InputError(
            f"food.cylinder: {predator} has no evacuation rate. Give it one, or set "
            "`food.evacuation: exponential`."
        )
    if items["predator_length_cm"].isna().any():
        raise InputError(
            f"stomachs, column predator_length_cm: the cylinder model needs it for {predator}. "
            "Fill it in, or set `food.evacuation: exponential`."
        )
    share = (items["prey_weight_g"] / items["contents_g"]).fillna(0)
    quality = _qualities(items, food)
    energy = (share * quality["energy_kj_per_g"]).groupby(items["fish"]).transform("sum")
    hourly = (
        rate.rho
        * items["predator_length_cm"] ** rate.length_power
        * np.exp(rate.per_degree * items["temperature_c"])
        * energy.where(energy > 0) ** rate.energy_power
        * items["contents_g"] ** rate.contents_power
        * np.where(items["pooled_stomachs"] > 1, rate.pooled_factor, 1)
    )
    return (24 * hourly * quality["armament"] * share).fillna(0)


def _qualities(items: pd.DataFrame, food: Food) -> pd.DataFrame:
    """By the prey's name, or else its group."""
    known = {
        name: PreyQuality(energy_kj_per_g=energy, armament=armament)
        for name, (energy, armament) in _QUALITIES.items()
    }
    table = pd.DataFrame({name: dict(one) for name, one in (known | food.prey_quality).items()}).T
    key = items["prey"].where(items["prey"].isin(table.index), items["group"].str.upper())
    return table.reindex(key).set_axis(items.index).fillna(dict(PreyQuality()))
