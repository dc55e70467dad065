"""Herbie's method, as a peer: balltree.py K STATIONS FILE... Prints one value a line."""
import sys

import numpy as np
import pandas as pd
import xarray as xr
from sklearn.neighbors import BallTree

k, stations, tree = int(sys.argv[1]), pd.read_csv(sys.argv[2]), None
for path in sys.argv[3:]:
    dataset = xr.open_dataset(path, **({} if path.endswith(".nc") else dict(engine="cfgrib", indexpath="")))
    if tree is None:
        latitudes, longitudes = xr.broadcast(dataset.latitude, dataset.longitude)
        tree = BallTree(np.radians(np.c_[latitudes.values.ravel(), longitudes.values.ravel()]), metric="haversine")
        distances, cells = tree.query(np.radians(stations[["latitude", "longitude"]].values), k=k)
        weights = 1 / np.maximum(distances, 1e-12)
    variable = dataset["t"]
    for field in variable if variable.ndim == 3 else [variable]:
        picked = (field.values.ravel()[cells] * weights).sum(1) / weights.sum(1)
        pd.Series(picked).to_csv(sys.stdout, index=False, header=False)
