using System.Numerics;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Tiff;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Gives the values of a window for each band or variable, row by row.</summary>
internal delegate T[][] WindowValues<T>(CellWindow window);

/// <summary>A Cloud Optimized GeoTIFF: tiled and compressed, with overviews and the index first.</summary>
/// <param name="Overviews">Average, or else each overview takes one cell of every four.</param>
internal sealed record CloudGeoTiff(
    RasterGrid Grid, IReadOnlyList<RasterBand> Bands, double NoData, Resampling Overviews)
{
    public const int TileSize = 256;

    public void Write<T>(string path, WindowValues<T> values, CancellationToken cancellation = default)
        where T : unmanaged, INumber<T>
    {
        var levels = new TilePyramid<T>(this, values, cancellation).Compress();
        var header = new GeoTiffHeader(Grid.GeoTransform, Grid.Crs, CellTypes.Of<T>(), Bands, NoData, TileSize, BandsTogether: true);
        var format = TiffFormat.For(levels.Sum(level => level.Tiles.Sum(tile => (long)tile.Length)));
        CloudLayout.Write(path, header.Prepare(path), levels, format);
    }
}
