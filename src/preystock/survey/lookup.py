"""Finding many names among many others."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from preystock.survey.design import Positions


def places(names: "pd.Series | pd.Index", among: "pd.Series | pd.Index") -> Positions:
    """Each name's place, or -1. Unlike pandas, it makes no Python string of each."""
    given, known = (pa.array(one.astype("str"), pa.large_string()) for one in (names, among))
    return np.asarray(pc.index_in(given, known).fill_null(-1), np.intp)
