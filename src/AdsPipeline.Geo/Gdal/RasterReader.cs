using System.Globalization;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Geo.Gdal;

internal enum Resampling
{
    Near,
    Bilinear,
    Average,
}

/// <summary>An open raster. It belongs to one thread; open it again for another. Bands count from 1.</summary>
internal sealed unsafe partial class RasterReader : IDisposable
{
    private static readonly string?[] Drivers = [.. GdalRuntime.RasterDrivers, null];

    private readonly DatasetHandle dataset;

    private RasterReader(DatasetHandle dataset, string name)
    {
        (this.dataset, Name) = (dataset, name);
        (Columns, Rows, Bands) =
            (Native.GDALGetRasterXSize(dataset), Native.GDALGetRasterYSize(dataset), Native.GDALGetRasterCount(dataset));
        var t = new double[6];
        PixelToMap = Native.GDALGetGeoTransform(dataset, t) == 0 ? new AffineTransformation(t[1], t[2], t[0], t[4], t[5], t[3]) : null;
    }

    public string Name { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Bands { get; }

    /// <summary>From column and row, with (0, 0) at the first cell's outer corner; null for a plain image.</summary>
    public AffineTransformation? PixelToMap { get; }

    public Crs? Crs => Crs.Of(Native.GDALGetSpatialRef(dataset));

    public CellType CellType => CellTypeOf(1);

    public Envelope Extent =>
        PixelToMap?.Transform(Wkb.Factory.ToGeometry(new Envelope(0, Columns, 0, Rows))).EnvelopeInternal ?? new Envelope();

    /// <summary>Null unless the cells are square and north is up.</summary>
    public Grid? Grid =>
        PixelToMap?.MatrixEntries is [> 0 and var width, 0, var west, 0, var height, var north] && Math.Abs(width + height) < 1e-6 * width
            ? new Grid(west, north, width, Columns, Rows)
            : null;

    /// <param name="name">What errors call the file, where that is not its path.</param>
    public static RasterReader Open(string path, string? name = null)
    {
        GdalRuntime.Start();
        var dataset = Native.GDALOpenEx(Path.GetFullPath(path), Native.OpenRaster | Native.OpenVerbose, Drivers, null, null);
        return dataset.IsInvalid
            ? throw GdalRuntime.ReadError(name ?? path, "Give a whole GeoTIFF, Erdas Imagine, ASCII grid, PNG or JPEG file.")
            : new RasterReader(dataset, name ?? path);
    }

    public double? NoData(int band = 1) =>
        Native.GDALGetRasterNoDataValue(Band(band), out var isSet) is var value && isSet != 0 ? value : null;

    public CellType CellTypeOf(int band) => (CellType)Native.GDALGetRasterDataType(Band(band));

    public BandFacts Describe(int band)
    {
        static string? Text(nint text) => text != 0 && GdalText.Decode(text).Trim() is { Length: > 0 } given ? given : null;

        var handle = Band(band);
        // Files that come from NetCDF have their unit among the band's metadata.
        var unit = Text(Native.GDALGetRasterUnitType(handle)) ?? Text(Native.GDALGetMetadataItem(handle, "units", ""));
        return new BandFacts(
            band,
            Text(Native.GDALGetDescription(handle)),
            unit,
            Native.GDALGetRasterScale(handle, out var hasScale) is var scale && hasScale != 0 && scale != 0 ? scale : 1,
            Native.GDALGetRasterOffset(handle, out var hasOffset) is var offset && hasOffset != 0 ? offset : 0,
            Native.GDALGetRasterColorInterpretation(handle) == Native.AlphaBand);
    }

    public T[] Read<T>(int band = 1)
        where T : unmanaged => Read<T>(new CellWindow(0, 0, Columns, Rows), band);

    public T[] Read<T>(CellWindow window, int band = 1)
        where T : unmanaged
    {
        var values = new T[window.Count];
        Read<T>(window, values, band);
        return values;
    }

    /// <summary>Fills <paramref name="values"/> row by row from the north, converting to <typeparamref name="T"/>.</summary>
    public void Read<T>(CellWindow window, Span<T> values, int band = 1)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, window.Count);
        Native.CPLErrorReset();
        fixed (T* buffer = values)
        {
            var (column, row, columns, rows) = window;
            if (Native.GDALRasterIO(
                Band(band), Native.Read, column, row, columns, rows, buffer, columns, rows, (int)CellTypes.Of<T>(), 0, 0) != 0)
            {
                throw GdalRuntime.ReadError(Name, VectorLayer.Remedy);
            }
        }
    }

    /// <summary>
    /// The stored tiles of band 1 of a GeoTIFF that <see cref="GeoTiffWriter{T}"/> wrote, row by row, without the blank ones.
    /// Each has a whole tile's values, also at the raster's edge, and they are valid until the next.
    /// </summary>
    public IEnumerable<(CellWindow Tile, T[] Values)> StoredTiles<T>()
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((int)CellType, (int)CellTypes.Of<T>());
        Native.GDALGetBlockSize(Band(1), out var width, out var height);
        var values = new T[width * height];
        for (var row = 0; row * height < Rows; row++)
        {
            for (var column = 0; column * width < Columns; column++)
            {
                if (Native.GDALGetMetadataItem(Band(1), $"BLOCK_OFFSET_{column}_{row}", "TIFF") != 0)
                {
                    ReadTile(column, row, values);
                    yield return (new(column * width, row * height, width, height), values);
                }
            }
        }
    }

    /// <summary>A band's stored numbers on another grid, with NaN where it has no data.</summary>
    /// <param name="sourceCrs">Overrides the file's own system.</param>
    public float[] Resample(Grid grid, Crs crs, Resampling method, Crs? sourceCrs = null, int band = 1)
    {
        var source = sourceCrs ?? Crs
            ?? throw new InputException($"{Name}: has no coordinate reference system. Name it with the source's `crs` setting.");
        static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
        var options = Native.GDALWarpAppOptionsNew(
            [
                "-of", "MEM", "-ot", "Float32", "-dstnodata", "nan", "-ovr", "NONE",
                // Otherwise GDAL converts some heights to metres itself, and takes a cell for empty only if all bands are.
                "-novshift", "-wo", "UNIFIED_SRC_NODATA=NO",
                "-et", "0.001", "-r", method.ToString().ToLowerInvariant(),
                "-s_srs", source.Wkt, "-t_srs", crs.Wkt, "-ts", Text(grid.Columns), Text(grid.Rows),
                "-te", Text(grid.West), Text(grid.South), Text(grid.East), Text(grid.North), null,
            ],
            0);
        var warped = Native.GDALWarp("", 0, 1, [dataset.DangerousGetHandle()], options, 0);
        Native.GDALWarpAppOptionsFree(options);
        using var result = warped.IsInvalid
            ? throw GdalRuntime.ReadError(Name, "Check that it is whole and georeferenced.")
            : new RasterReader(warped, Name);
        return result.Read<float>(band);
    }

    public void Dispose() => dataset.Dispose();

    /// <summary>The value of the polygon, last first, that holds each cell's centre; 0 where none does.</summary>
    internal static T[] Rasterize<T>(Grid grid, IReadOnlyList<Geometry> polygons, double[] values)
        where T : unmanaged
    {
        GdalRuntime.Start();
        var canvas = Native.GDALCreate(Native.GDALGetDriverByName("MEM"), "", grid.Columns, grid.Rows, 1, (int)CellTypes.Of<T>(), [null]);
        using var reader = canvas.IsInvalid ? throw GdalRuntime.WriteError("memory") : new RasterReader(canvas, "memory");
        var copies = polygons.Select(VectorWriter.ToOgr).ToArray();
        var failed = Native.GDALSetGeoTransform(canvas, grid.GeoTransform) != 0
            || Native.GDALRasterizeGeometries(canvas, 1, [1], copies.Length, copies, 0, 0, values, 0, 0, 0) != 0;
        Array.ForEach(copies, Native.OGR_G_DestroyGeometry);
        return failed ? throw GdalRuntime.WriteError("memory") : reader.Read<T>();
    }

    private void ReadTile<T>(int column, int row, T[] values)
        where T : unmanaged
    {
        fixed (T* buffer = values)
        {
            if (Native.GDALReadBlock(Band(1), column, row, buffer) != 0)
            {
                throw GdalRuntime.ReadError(Name, VectorLayer.Remedy);
            }
        }
    }

    private nint Band(int band) =>
        band >= 1 && band <= Bands
            ? Native.GDALGetRasterBand(dataset, band)
            : throw new InputException($"{Name}: has {Bands} bands, so no band {band}.");
}
