"""STORE STATIONS: the nearest cells' temperatures, as hours since 1900 and a value, station by station within each time."""
import sys

import numpy as np
import xarray as xr

store, stations = sys.argv[1:]
latitudes, longitudes = (xr.DataArray(column, dims="point") for column in np.loadtxt(stations, delimiter=",", skiprows=1).T)
# dask would add a task for each chunk.
dataset = xr.open_zarr(store, chunks=None)
series = dataset.t2m.sel(latitude=latitudes, longitude=longitudes, method="nearest").transpose("time", "point")
hours = (series.time.values - np.datetime64("1900-01-01")) // np.timedelta64(1, "h")
rows = zip(np.repeat(hours, latitudes.size).tolist(), series.values.ravel().tolist())
sys.stdout.write("".join(f"{hour} {value:.7g}\n" for hour, value in rows))
