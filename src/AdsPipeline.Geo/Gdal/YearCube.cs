namespace AdsPipeline.Geo.Gdal;

/// <summary>A quantity without a unit, such as a share.</summary>
internal sealed record CubeVariable(string Name, string Description);

/// <summary>Variables by year, y and x that follow the CF conventions, with NaN for no data.</summary>
internal sealed record YearCube(
    string Title, RasterGrid Grid, IReadOnlyList<int> Years, IReadOnlyList<CubeVariable> Variables)
{
    private const int ChunkSize = 1024;
    private const string MappingName = "crs";

    // The HDF5 library beneath NetCDF is not built for threads.
    private static readonly Lock OneNetCdfAtATime = new();

    private string Chunks => $"BLOCKSIZE=1,{Math.Min(ChunkSize, Grid.Rows)},{Math.Min(ChunkSize, Grid.Columns)}";

    /// <param name="valuesOfYear">Takes a position in <see cref="Years"/>.</param>
    public void WriteNetCdf(string path, Func<int, WindowValues<float>> valuesOfYear)
    {
        var locked = $"{path}.locked";
        lock (OneNetCdfAtATime)
        {
            using var store = new ArrayStore(locked, "netCDF", ["FORMAT=NC4", "CONVENTIONS=CF-1.8", null]);
            var arrays = Define(store, ["COMPRESS=DEFLATE", "ZLEVEL=1", Chunks]);
            Fill(store, arrays, valuesOfYear);
        }

        // HDF5 locks its file, and any process started meanwhile inherits the lock for life. A copy is free of it.
        // GDAL makes the copy, since .NET would ask for the lock.
        if (Native.CPLCopyFile(path, locked) != 0)
        {
            throw GdalRuntime.WriteError(path);
        }

        File.Delete(locked);
    }

    /// <param name="valuesOfYear">Takes a position in <see cref="Years"/>.</param>
    public void WriteZarr(string folder, Func<int, WindowValues<float>> valuesOfYear)
    {
        using var store = new ArrayStore(folder, "Zarr", ["FORMAT=ZARR_V2", null]);
        store.Describe(null, "Conventions", "CF-1.8");
        var arrays = Define(store, ["COMPRESS=ZLIB", "ZLIB_LEVEL=1", Chunks]);
        foreach (var array in arrays)
        {
            // GDAL before 3.9 finds a Zarr array's system only in an attribute of its own.
            store.SetCrs(array, Grid.Crs);
        }

        Fill(store, arrays, valuesOfYear);
        string[] axes = ["year", "y", "x"];
        ZarrMetadata.ZeroScalar(folder, MappingName);
        ZarrMetadata.NameDimensions(
            folder,
            [(MappingName, []), .. axes.Select(axis => (axis, (string[])[axis])), .. Variables.Select(variable => (variable.Name, axes))]);
    }

    private static nint AddAxis<T>(ArrayStore store, string name, T[] values, params (string Name, string Text)[] attributes)
        where T : unmanaged
    {
        var dimension = store.AddDimension(name, values.Length);
        var array = store.AddArray<T>(name, [dimension]);
        foreach (var attribute in attributes)
        {
            store.Describe(array, attribute.Name, attribute.Text);
        }

        store.Write(array, [0], [values.Length], values);
        return dimension;
    }

    private List<nint> Define(ArrayStore store, string[] options)
    {
        store.Describe(null, "title", Title);
        var dimensions = AddAxes(store);
        AddMapping(store);
        var arrays = new List<nint>();
        foreach (var variable in Variables)
        {
            var array = store.AddArray<float>(variable.Name, dimensions, options);
            store.SetNoData(array, double.NaN);
            store.Describe(array, "long_name", variable.Description);
            store.Describe(array, "units", "1");
            store.Describe(array, "grid_mapping", MappingName);
            // As a coordinate, the system stays with a variable that xarray takes out of the cube.
            store.Describe(array, "coordinates", MappingName);
            arrays.Add(array);
        }

        return arrays;
    }

    private nint[] AddAxes(ArrayStore store)
    {
        var inDegrees = Grid.Crs.IsGeographic;
        var length = inDegrees || Grid.Crs.MetresPerUnit == 1 ? "m" : $"{Grid.Crs.MetresPerUnit:R} m";
        return
        [
            AddAxis<int>(store, "year", [.. Years], ("long_name", "survey year")),
            AddAxis<double>(
                store, "y", [.. Enumerable.Range(0, Grid.Rows).Select(Grid.CentreY)], ("axis", "Y"),
                ("standard_name", inDegrees ? "latitude" : "projection_y_coordinate"),
                ("units", inDegrees ? "degrees_north" : length)),
            AddAxis<double>(
                store, "x", [.. Enumerable.Range(0, Grid.Columns).Select(Grid.CentreX)], ("axis", "X"),
                ("standard_name", inDegrees ? "longitude" : "projection_x_coordinate"),
                ("units", inDegrees ? "degrees_east" : length)),
        ];
    }

    private void AddMapping(ArrayStore store)
    {
        var array = store.AddArray<int>(MappingName, []);
        var mapping = GridMapping.Of(Grid.Crs);
        if (mapping.Name is { } name)
        {
            store.Describe(array, "grid_mapping_name", name);
        }

        foreach (var (parameter, values) in mapping.Parameters)
        {
            store.Describe(array, parameter, values);
        }

        store.Describe(array, "crs_wkt", Grid.CrsWkt);
        store.Describe(array, "spatial_ref", Grid.CrsWkt);
        store.Describe(array, "GeoTransform", string.Join(' ', Grid.GeoTransform));
        store.Write<int>(array, [], [], [0]);
    }

    private void Fill(ArrayStore store, List<nint> arrays, Func<int, WindowValues<float>> valuesOfYear)
    {
        for (var year = 0; year < Years.Count; year++)
        {
            var valuesOf = valuesOfYear(year);
            foreach (var chunk in Grid.All.Blocks(ChunkSize))
            {
                foreach (var (array, values) in arrays.Zip(valuesOf(chunk)))
                {
                    store.Write(array, [year, chunk.Row, chunk.Column], [1, chunk.Rows, chunk.Columns], values);
                }
            }
        }

        store.Complete();
    }
}
