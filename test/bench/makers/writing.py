"""What the makers share in writing NetCDF."""
import numpy as np

DEFLATED = dict(zlib=True, shuffle=True, complevel=4)


def add(file, name, dimensions, data, storage=None, **attributes):
    for dimension, size in zip(dimensions, np.shape(data)):
        if dimension not in file.dimensions:
            file.createDimension(dimension, size)
    variable = file.createVariable(name, np.asarray(data).dtype, dimensions, **(storage or {}))
    variable.setncatts(attributes)
    variable[...] = data


def add_axes(file, times, latitudes, longitudes):
    """The coordinates as ERA5 has them. Gives the dimensions of a field."""
    file.Conventions = "CF-1.8"
    hours = (times - np.datetime64("1900-01-01T00")).astype("i4")
    add(file, "time", ["time"], hours, units="hours since 1900-01-01 00:00:00", calendar="gregorian", standard_name="time", axis="T")
    add(file, "latitude", ["latitude"], latitudes, units="degrees_north", standard_name="latitude", axis="Y")
    add(file, "longitude", ["longitude"], longitudes, units="degrees_east", standard_name="longitude", axis="X")
    return ["time", "latitude", "longitude"]
