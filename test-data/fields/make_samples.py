#!/usr/bin/env python3
"""Writes the sample files in this folder. Needs NumPy, netCDF4 and xarray."""
import os

import netCDF4
import numpy as np
import xarray

os.chdir(os.path.dirname(os.path.abspath(__file__)))
X, Y, TIMES = np.linspace(0, 2, 9), np.linspace(0, 1, 11), np.array([0.0, 1, 2, 4])


def surface(x=X, y=Y):
    """Curved along both axes, so that interpolating between the wrong samples shows."""
    x, y = np.meshgrid(x, y)
    return x**2 + 3 * y**2 + x * y


def forms(path, file_format):
    """The same surface in each of the ways that a NetCDF file may hold it."""
    modern = file_format == "NETCDF4"
    with netCDF4.Dataset(path, "w", format=file_format) as file:

        def axis(name, values, dtype="f8", unlimited=False, **attributes):
            file.createDimension(name, None if unlimited else len(values))
            add(name, [name], values, dtype, **attributes)

        def add(name, dimensions, values, dtype="f8", options=(), **attributes):
            variable = file.createVariable(name, dtype, dimensions, **dict(options))
            variable.setncatts(attributes)
            if values is not None:
                variable[:] = values
            return variable

        chunked = dict(zlib=True, shuffle=True, chunksizes=(3, 4, 5)) if modern else {}
        moving = surface() + TIMES[:, None, None] ** 2
        axis("time", TIMES, unlimited=True, units="hours since 2020-01-01")
        axis("y", Y)
        axis("x", X)
        axis("lat", Y[::-1], "f4", units="degrees_north")
        axis("lon", X, "f4", units="degrees_east")
        axis("depth", [0.5], units="m")
        axis("z", Y)
        axis("along", X[::-1], axis="X")
        axis("x_uneven", [-1, 0, 0.1, 1, 3])
        axis("x_centres", (np.arange(8) + 0.5) / 4)
        axis("x_jumbled", [0, 1, 0.5, 2])
        axis("one_time", [7.0])
        file.createDimension("eta_rho", 11)
        file.createDimension("xi_rho", 9)
        file.createDimension("i", 9)
        add("easting", ["i"], X)

        add("plain", ["y", "x"], surface())
        add("swapped", ["x", "y"], surface().T)
        add("single", ["y", "x"], surface(), "f4")
        add("packed", ["y", "x"], surface(), "i2", dict(fill_value=-32768), scale_factor=2e-4, add_offset=4.5)
        add("unsigned", ["y", "x"], surface(), "i1", _Unsigned="true", scale_factor=0.04)
        add("backwards", ["along", "lat"], surface(X[::-1], Y[::-1]).T)
        add("section", ["z", "x"], surface())
        add("bare", ["eta_rho", "xi_rho"], surface())
        add("labelled", ["y", "i"], surface(), coordinates="easting")
        add("uneven", ["y", "x_uneven"], surface(file["x_uneven"][:]))
        add("centres", ["x_centres"], np.arange(8.0) ** 2)
        add("jumbled", ["x_jumbled"], np.arange(4.0))
        add("profile", ["x"], X**2)
        add("snapshot", ["one_time", "y", "x"], surface()[None])
        add("inflow", ["time"], TIMES**2, "i2")
        add("moving", ["time", "y", "x"], moving, options=chunked)
        add("ocean", ["time", "depth", "lat", "lon"], moving[:, None, ::-1], "f4", dict(fill_value=1e20))

        land = np.ma.array(surface())
        land[10, 8] = np.ma.masked
        add("filled", ["y", "x"], land, "f4", dict(fill_value=-999))
        add("flagged", ["y", "x"], land.filled(1e20), "f4", missing_value=np.float32(1e20))
        add("with_nan", ["y", "x"], land.filled(np.nan))
        add("out_of_range", ["y", "x"], land.filled(500), valid_range=[0.0, 100.0])
        add("never_written", ["y", "x"], None)
        unfinished = add("unfinished", ["time", "y", "x"], None, options=chunked)
        unfinished[:3], unfinished[3, :4] = moving[:3], moving[3, :4]
        if modern:
            add("big_endian", ["y", "x"], surface(), ">f8", dict(endian="big", fletcher32=True))
            file.createGroup("model").createVariable("inner", "f8", ["y", "x"])[:] = surface()


def lone_record():
    """The one case in which the classic format does not pad a record."""
    with netCDF4.Dataset("lone-record.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("time", None)
        file.createDimension("x", 9)
        file.createVariable("count", "i2", ["time", "x"])[:] = np.arange(27).reshape(3, 9)


def vast():
    """A small file that declares more than can be read."""
    with netCDF4.Dataset("vast.nc", "w") as file:
        for name, end in ("x", 2), ("y", 1):
            file.createDimension(name, 16385)
            file.createVariable(name, "f4", [name], zlib=True)[:] = np.linspace(0, end, 16385)
        file.createDimension("lon", 2_000_000_000)
        file.createVariable("wide", "f8", ["y", "x"], zlib=True)
        file.createVariable("long", "f8", ["lon"], zlib=True)


def through_xarray():
    dates = np.datetime64("2020-01-01", "ns") + (TIMES * 3600).astype("timedelta64[s]")
    moving = surface() + TIMES[:, None, None] ** 2
    data = xarray.Dataset({"moving": (("time", "y", "x"), moving)}, {"time": dates, "y": Y, "x": X})
    data.to_netcdf("xarray.nc", engine="netcdf4")

    nodes = np.arange(48) / 48
    x, y = np.meshgrid(nodes, nodes)
    vx = np.pi / np.sqrt(2) * np.sin(np.pi * x) * np.cos(np.pi * y)
    vy = -np.pi / np.sqrt(2) * np.cos(np.pi * x) * np.sin(np.pi * y)
    vortex = xarray.Dataset({"vx": (("y", "x"), vx), "vy": (("y", "x"), vy)}, {"y": nodes, "x": nodes})
    vortex.to_netcdf("vortex.nc", engine="netcdf4")

    speed = xarray.Dataset({"speed": (("time", "x"), [[0.0, 0], [1, 1]])}, {"time": [0.0, 1], "x": [0.0, 2]})
    speed.to_netcdf("speeding-up.nc", engine="netcdf4", format="NETCDF3_64BIT")


def plain_arrays():
    np.save("surface.npy", surface())
    np.save("surface-fortran-big-endian.npy", np.asfortranarray(surface().astype(">f8")))
    np.savetxt("surface.csv", surface(), "%.4f", ",")
    with open("surface-format-3.npy", "wb") as file:
        np.lib.format.write_array(file, surface()[None], version=(3, 0))
    np.save("with-nan.npy", np.where(surface() > 8.99, np.nan, surface()))
    np.savez("archive.npz", surface=surface())
    os.makedirs("dtypes", exist_ok=True)
    ramp = np.arange(9) - 4
    for dtype in "f2 f4 i1 i2 i4 i8 c16".split():
        np.save(f"dtypes/{dtype}.npy", (ramp * 25).astype(dtype))
    for dtype in "u1 u2 u4 u8".split():
        np.save(f"dtypes/{dtype}.npy", np.array([k << (8 * int(dtype[1]) - 4) for k in range(7, 16)], dtype))
    np.save("dtypes/bool.npy", ramp > 0)


forms("forms-cdf1.nc", "NETCDF3_CLASSIC")
forms("forms-cdf2.nc", "NETCDF3_64BIT_OFFSET")
forms("forms-cdf5.nc", "NETCDF3_64BIT_DATA")
forms("forms-netcdf4.nc", "NETCDF4")
lone_record()
vast()
through_xarray()
plain_arrays()
