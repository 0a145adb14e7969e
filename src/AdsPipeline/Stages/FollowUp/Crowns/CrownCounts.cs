using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>Crowns by class and cell, for adaptive cluster sampling. A cell outside the image is unknown, not empty.</summary>
internal sealed class CrownCounts
{
    public const int NoData = -1;

    private const long MostCells = 50_000_000;

    private readonly AerialImage image;
    private readonly Crs? crs;
    private readonly bool isReprojected;
    private readonly SortedDictionary<int, int[]> cells = [];

    /// <param name="crs">In metres; null if the image names no system.</param>
    public CrownCounts(AerialImage image, Crs? crs, double cellM)
    {
        (this.image, this.crs, isReprojected) = (image, crs, crs is not null && !crs.IsSame(image.Crs!));
        var extent = isReprojected ? Reprojection.Between(image.Crs!, crs!).Apply(image.Extent) : image.Extent;
        if (extent.IsNull)
        {
            throw new InputException($"{image.Name}: has no place in {crs}. Check its coordinate system.");
        }

        // A millimetre of rounding in the image's corner must not add a row of cells.
        extent.ExpandBy(-0.001);
        Grid = Grid.Covering(extent, cellM);
        if (Grid.CellCount > MostCells)
        {
            throw new InputException(
                $"{image.Name}: would have {Grid.CellCount:N0} cells; the limit is {MostCells:N0}. Use larger cells.");
        }
    }

    public Grid Grid { get; }

    /// <summary>The imaged cells from the north-west, each with its count of every <see cref="CrownClass"/>.</summary>
    public IEnumerable<(int Column, int Row, int[] Counts)> Cells =>
        cells.Select(cell => (cell.Key % Grid.Columns, cell.Key / Grid.Columns, cell.Value));

    public void Add(CrownStrip strip)
    {
        foreach (var pixel in strip.Imaged)
        {
            CellAt(pixel);
        }

        foreach (var crown in strip.Crowns)
        {
            CellAt(crown.Centre)[(int)crown.Class]++;
        }
    }

    public void WriteRed(string path)
    {
        var red = new int[Grid.CellCount];
        Array.Fill(red, NoData);
        foreach (var (cell, counts) in cells)
        {
            red[cell] = counts[(int)CrownClass.Red];
        }

        GeoTiff.Write<int>(path, Grid, crs, new RasterBand("Red crowns", "trees"), red, NoData);
    }

    /// <summary>Colours for QGIS, beside the raster.</summary>
    public void WriteStyle(string rasterPath)
    {
        var most = cells.Values.Select(counts => counts[(int)CrownClass.Red]).Append(2).Max();
        RasterStyle.Write(
            rasterPath, [new(0, "#ffffff", "0", Transparent: true), new(1, "#fcbba1", "1"), new(most, "#99000d", $"{most}")]);
    }

    private int[] CellAt(Coordinate pixel)
    {
        var place = image.PixelToMap!.Transform(pixel, new Coordinate());
        var (x, y) = isReprojected ? Reprojection.Between(image.Crs!, crs!).Apply(place.X, place.Y) : (place.X, place.Y);
        var cell = Grid.All.IndexOf(Math.Clamp(Grid.ColumnOf(x), 0, Grid.Columns - 1), Math.Clamp(Grid.RowOf(y), 0, Grid.Rows - 1));
        return cells.TryGetValue(cell, out var counts) ? counts : cells[cell] = new int[Enum.GetValues<CrownClass>().Length];
    }
}
