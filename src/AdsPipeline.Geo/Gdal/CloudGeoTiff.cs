using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Gives the values of a window for each band or variable, row by row.</summary>
internal delegate T[][] WindowValues<T>(CellWindow window);

/// <summary>A Cloud Optimized GeoTIFF: tiled and compressed, with overviews and the index first.</summary>
/// <param name="Overviews">How the overviews are made from the cells.</param>
internal sealed record CloudGeoTiff(
    RasterGrid Grid, IReadOnlyList<RasterBand> Bands, double NoData, Resampling Overviews)
{
    private const int TileSize = 512;
    private const long MostCellsInMemory = 16_000_000;

    public void Write<T>(string path, WindowValues<T> values, CancellationToken cancellation = default)
        where T : unmanaged
    {
        // GDAL writes this layout only as a copy of a finished raster.
        var draftPath = Path.GetFullPath(path + ".draft");
        try
        {
            using var draft = CreateDraft(draftPath, CellTypes.Of<T>());
            foreach (var tile in Grid.All.Blocks(TileSize))
            {
                cancellation.ThrowIfCancellationRequested();
                WriteWindow(path, draft, tile, values(tile));
            }

            Copy(draft, path);
        }
        finally
        {
            File.Delete(draftPath);
            File.Delete(draftPath + ".aux.xml");
        }
    }

    private static unsafe void WriteWindow<T>(string path, DatasetHandle draft, CellWindow window, T[][] bands)
        where T : unmanaged
    {
        var (column, row, columns, rows) = window;
        for (var band = 0; band < bands.Length; band++)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(bands[band].Length, window.Count);
            fixed (T* buffer = bands[band])
            {
                var failure = Native.GDALRasterIO(
                    Native.GDALGetRasterBand(draft, band + 1), Native.Write, column, row, columns, rows,
                    buffer, columns, rows, (int)CellTypes.Of<T>(), 0, 0);
                Check(failure == 0, path);
            }
        }
    }

    private static void Check(bool succeeded, string path)
    {
        if (!succeeded)
        {
            throw GdalRuntime.WriteError(path);
        }
    }

    private DatasetHandle CreateDraft(string path, CellType type)
    {
        GdalRuntime.Start();
        var inMemory = Grid.CellCount <= MostCellsInMemory;
        string?[] onDisk =
        [
            "TILED=YES", $"BLOCKXSIZE={TileSize}", $"BLOCKYSIZE={TileSize}", "COMPRESS=DEFLATE", "ZLEVEL=1",
            "SPARSE_OK=TRUE", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", null,
        ];
        var draft = Native.GDALCreate(
            Native.GDALGetDriverByName(inMemory ? "MEM" : "GTiff"), inMemory ? "" : path,
            Grid.Columns, Grid.Rows, Bands.Count, (int)type, inMemory ? [null] : onDisk);
        Check(!draft.IsInvalid, path);
        Check(Native.GDALSetGeoTransform(draft, Grid.GeoTransform) == 0, path);
        Check(Native.GDALSetProjection(draft, Grid.CrsWkt) == 0, path);
        foreach (var (index, band) in Bands.Index())
        {
            var handle = Native.GDALGetRasterBand(draft, index + 1);
            Native.GDALSetDescription(handle, band.Description);
            Check(band.Unit == "" || Native.GDALSetRasterUnitType(handle, band.Unit) == 0, path);
            Check(Native.GDALSetRasterNoDataValue(handle, NoData) == 0, path);
        }

        return draft;
    }

    private void Copy(DatasetHandle draft, string path)
    {
        string?[] options =
        [
            "COMPRESS=DEFLATE", "LEVEL=1", $"BLOCKSIZE={TileSize}", "BIGTIFF=IF_SAFER",
            Overviews == Resampling.Average ? "RESAMPLING=AVERAGE" : "RESAMPLING=NEAREST", null,
        ];
        var driver = GdalRuntime.WritingDriver("COG");
        using (var copy = Native.GDALCreateCopy(driver, Path.GetFullPath(path), draft, 0, options, 0, 0))
        {
            Check(!copy.IsInvalid, path);
        }

        Check(GdalRuntime.LastFailure() is null, path);
    }
}
