"""Made-up weather with the ranges and the precision of ERA5, so that it compresses as the real thing does."""
from collections import namedtuple

import numpy as np

Quantity = namedtuple("Quantity", "parameter long_name standard_name units mean yearly daily spread")
QUANTITIES = {
    "t2m": Quantity(167, "2 metre temperature", "air_temperature", "K", 283, 9, 4, 3),
    "u10": Quantity(165, "10 metre U wind component", "eastward_wind", "m s**-1", 1, -0.5, 0.4, 3),
    "v10": Quantity(166, "10 metre V wind component", "northward_wind", "m s**-1", 0.4, -0.5, 0.3, 2.5),
    "d2m": Quantity(168, "2 metre dewpoint temperature", "dew_point_temperature", "K", 278, 7, 1, 3),
    "sp": Quantity(134, "Surface pressure", "surface_air_pressure", "Pa", 98_000, 100, 50, 800),
    "msl": Quantity(151, "Mean sea level pressure", "air_pressure_at_mean_sea_level", "Pa", 101_500, -100, 50, 850),
    "skt": Quantity(235, "Skin temperature", "surface_temperature", "K", 283, 10, 6, 3),
    "tcwv": Quantity(137, "Total column water vapour", "atmosphere_mass_content_of_water_vapor", "kg m**-2", 22, 7, 0.5, 3),
}


def attributes_of(name):
    quantity = QUANTITIES[name]
    return dict(long_name=quantity.long_name, standard_name=quantity.standard_name, units=quantity.units)


def axes_around_station(rows, columns):
    """Quarter degrees, with 50N 10E, the station's cell, in the middle."""
    return 50 - (np.arange(rows) - rows // 2) / 4, 10 + (np.arange(columns) - columns // 2) / 4


def simulate(name, times, rows, columns):
    """Seasons, days, and spells of weather that tilt across the grid, as time × row × column."""
    quantity = QUANTITIES[name]
    random = np.random.default_rng(quantity.parameter)
    hours = times.astype("i8")

    def spells():
        knots = np.arange(hours[0], hours[-1] + 31, 30)
        return np.interp(hours, knots, random.normal(size=knots.size))[:, None, None]

    cycles = quantity.yearly * np.cos(2 * np.pi * hours / 8766) + quantity.daily * np.cos(2 * np.pi * (hours - 2) / 24)
    y, x = np.ogrid[-1:1:rows * 1j, -1:1:columns * 1j]
    terrain = random.normal(0, 0.15, (rows, columns))
    noise = random.normal(0, 0.03, (hours.size, rows, columns))
    weather = spells() + 0.3 * (y * spells() + x * spells()) + terrain + noise
    return quantity.mean - cycles[:, None, None] + quantity.spread * weather


def pack(fields):
    """GRIB's simple packing in 16 bits: a reference and a binary scale for each time, and the integers."""
    # Sixteenths below 2^20 are exact in IBM's floats and in IEEE's, so both formats hold the same values.
    references = np.floor(fields.min((1, 2)) * 16) / 16
    above = fields - references[:, None, None]
    scales = np.ceil(np.log2(above.max((1, 2)) / 65535)).astype(int)
    return references, scales, np.rint(above / 2.0 ** scales[:, None, None]).astype("u2")


def unpack(references, scales, integers):
    return (references[:, None, None] + integers * 2.0 ** scales[:, None, None]).astype("f4")


def as_distributed(name, times, rows, columns):
    """ERA5's NetCDF files are converted from its GRIB."""
    return unpack(*pack(simulate(name, times, rows, columns)))
