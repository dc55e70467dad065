"""A year of hourly temperatures as Zarr stores, in chunks of both shapes. Needs python3-zarr."""
import os
import sys

import numpy as np
import zarr
from numcodecs import Blosc, Zstd

from weather import as_distributed, attributes_of, axes_around_station

CODECS = {"lz4": Blosc("lz4", 5, Blosc.SHUFFLE), "zstd": Blosc("zstd", 3, Blosc.SHUFFLE), "plain-zstd": Zstd(3)}
TIMES = np.arange("2023-01-01T00", "2024-01-01T00", dtype="datetime64[h]")
REGION, GLOBE = (121, 201), (721, 1440)
STATIONS = {
    "Region": [(50.05, 9.95), (59.9, 10.7), (40.4, -3.7), (41.9, 12.5), (52.2, 21.05)],
    "Globe": [(50.05, 9.95), (-33.9, 151.2), (40.7, 286.05), (1.3, 103.8), (-22.9, 316.8)],
}


def create(name, latitudes, longitudes, chunks, codec):
    path = os.path.join(folder, f"{name}.zarr")
    group = zarr.open_group(path, "w")
    hours = (TIMES - np.datetime64("1900-01-01T00")).astype("i8")
    axes = {
        "time": (hours, "hours since 1900-01-01"),
        "latitude": (latitudes, "degrees_north"),
        "longitude": (longitudes, "degrees_east"),
    }
    for axis, (values, units) in axes.items():
        group.array(axis, values, fill_value=None).attrs.update(_ARRAY_DIMENSIONS=[axis], units=units)
    shape = [values.size for values, _ in axes.values()]
    array = group.create("t2m", shape=shape, chunks=chunks, dtype="f4", compressor=codec, fill_value=np.nan)
    array.attrs.update(_ARRAY_DIMENSIONS=list(axes), **attributes_of("t2m"))
    zarr.consolidate_metadata(path)
    return array


folder = sys.argv[1]
for name, positions in STATIONS.items():
    with open(os.path.join(folder, f"stations{name}.csv"), "w") as file:
        file.write("latitude,longitude\n" + "".join(f"{latitude},{longitude}\n" for latitude, longitude in positions))

year = np.concatenate([as_distributed("t2m", part, *REGION) for part in np.split(TIMES, 24)])
day = as_distributed("t2m", TIMES[:24], *GLOBE)
for name, codec in CODECS.items():
    create(f"maps-{name}", *axes_around_station(*REGION), (1, *REGION), codec)[:] = year
    create(f"series-{name}", *axes_around_station(*REGION), (TIMES.size, 20, 20), codec)[:] = year
    if name == "plain-zstd":
        continue
    create(f"globes-{name}", 90 - np.arange(GLOBE[0]) / 4, np.arange(GLOBE[1]) / 4, (1, *GLOBE), codec)[:24] = day
    # A year of globes would take 20 GB, so each day's chunks are links to those of the first.
    chunk = os.path.join(folder, f"globes-{name}.zarr", "t2m", "{}.0.0").format
    for hour in range(24, TIMES.size):
        os.link(chunk(hour % 24), chunk(hour))
