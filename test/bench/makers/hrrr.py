"""Many stations and large fields, from one HRRR field: hrrr.py FOLDER FIELD."""
import sys
from pathlib import Path

import eccodes as ec
import netCDF4
import numpy as np
from writing import DEFLATED, add

folder, source = map(Path, sys.argv[1:])
random = np.random.default_rng(1)
handle = ec.codes_new_from_message(source.read_bytes())
shape = ec.codes_get(handle, "Ny"), ec.codes_get(handle, "Nx")
values, latitudes, longitudes = (ec.codes_get_array(handle, name).reshape(shape) for name in ("values", "latitudes", "longitudes"))


def changed(**keys):
    copy = ec.codes_clone(handle)
    for name, value in keys.items():
        ec.codes_set(copy, name, value)
    return ec.codes_get_message(copy)


def write_stations(count):
    """At random places between the cells. CDO gets them as a NetCDF grid, the form that it reads fastest."""
    y, x = (random.uniform(1, size - 2, count) for size in shape)
    j, i = y.astype(int), x.astype(int)
    def between(field):
        return field[j, i] + (y - j) * (field[j + 1, i] - field[j, i]) + (x - i) * (field[j, i + 1] - field[j, i])
    north, east = between(latitudes).round(5), (between(longitudes) - 360).round(5)
    (folder / f"stations{count}.csv").write_text("id,latitude,longitude\n" + "".join(f"S{n},{a},{b}\n" for n, (a, b) in enumerate(zip(north, east))))
    with netCDF4.Dataset(folder / f"stations{count}.nc", "w") as file:
        add(file, "lat", ["cell"], north, units="degrees_north")
        add(file, "lon", ["cell"], east, units="degrees_east")
        add(file, "mask", ["cell"], np.ones(count, "i1"), coordinates="lat lon")


for count in (100, 1000, 10_000, 100_000, 1_000_000):
    write_stations(count)

(folder / "field.grib2").write_bytes(source.read_bytes())
(folder / "sounding.grib2").write_bytes(b"".join(changed(typeOfLevel="isobaricInhPa", level=230 + 10 * index) for index in range(78)))
for name, count in (("series", 48), ("long-series", 480)):
    (folder / name).mkdir(exist_ok=True)
    for hour in range(count):
        (folder / name / f"f{hour:03}.grib2").write_bytes(changed(forecastTime=hour))
for name, packing in (("ccsds", "grid_ccsds"), ("jpeg2000", "grid_jpeg"), ("png", "grid_png")):
    copy = ec.codes_new_from_message(changed(packingType="grid_simple"))
    ec.codes_set_values(copy, values.ravel())
    ec.codes_set(copy, "packingType", packing)
    ec.codes_set(copy, "bitsPerValue", 16)
    ec.codes_set_values(copy, values.ravel() + random.normal(0, 0.05, values.size))
    with (folder / f"{name}.grib2").open("wb") as file:
        for hour in range(10):
            ec.codes_set(copy, "forecastTime", hour)
            file.write(ec.codes_get_message(copy))

with netCDF4.Dataset(folder / "listed.nc", "w") as file:
    add(file, "latitude", ["y", "x"], latitudes.astype("f4"), units="degrees_north")
    add(file, "longitude", ["y", "x"], longitudes.astype("f4"), units="degrees_east")
    add(file, "t", ["y", "x"], values.astype("f4"), units="K", coordinates="latitude longitude")

with netCDF4.Dataset(folder / "times.nc", "w") as file:
    add(file, "time", ["time"], np.arange(240.0), units="hours since 2024-01-01")
    add(file, "latitude", ["latitude"], np.linspace(90, -90, 721), units="degrees_north")
    add(file, "longitude", ["longitude"], np.arange(1440) / 4, units="degrees_east")
    variable = file.createVariable("t", "f4", ["time", "latitude", "longitude"], chunksizes=(1, 721, 1440), **DEFLATED)
    for hour in range(240):
        variable[hour] = values[hour:hour + 721, hour:hour + 1440] + hour / 100
