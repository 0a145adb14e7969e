using System.Collections;
using System.Globalization;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Trees;
using AdsPipeline.Statistics.Adaptive;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>Reads a raster of counts. A cell without data is outside the surveyed land.</summary>
internal static class RasterCounts
{
    public const double MostTrees = 1e9;
    public const int MostCells = 2_000_000_000;

    /// <param name="cellM">Adds the raster's cells into larger ones, each going where its centre falls; null keeps them.</param>
    public static MappedCounts Read(SourcePart part, string? givenCrs, double? cellM)
    {
        var isAsciiGrid = part.Path.EndsWith(".asc", StringComparison.OrdinalIgnoreCase);
        if (isAsciiGrid)
        {
            AsciiGridCheck.CheckEncoding(part);
        }

        using var raster = RasterReader.Open(part.Path, part.Name);
        if (raster.Bands != 1 || (long)raster.Columns * raster.Rows > MostCells)
        {
            throw new InputException(raster.Bands == 1
                ? $"{part.Name}: has more than the limit of {MostCells:N0} cells. Cut it to the area to be sampled."
                : $"{part.Name}: has {raster.Bands} bands, and a grid of counts has one. For an image, run `adspipe crowns` first.");
        }

        if (isAsciiGrid)
        {
            AsciiGridCheck.CheckValues(part, raster.Columns, raster.Rows);
        }

        var crs = givenCrs is null ? raster.Crs : Crs.Parse(givenCrs);
        var own = raster.PixelToMap is null ? new Grid(0, raster.Rows, 1, raster.Columns, raster.Rows) : raster.Grid;
        if (own is null)
        {
            throw new InputException($"{part.Name}: its cells are not square with north up. Resample it: gdalwarp -r sum -tr 60 60.");
        }

        var grid = cellM is { } side ? Coarser(own, crs, side, part.Name) : own;
        var outside = new BitArray(grid.Columns * grid.Rows, true);
        var counts = new List<(GridCell, double)>();
        var (noData, isSingle) = (raster.NoData(), raster.CellType == CellType.Float32);
        var band = raster.Describe(1);
        var values = new double[raster.Columns];
        for (var row = 0; row < raster.Rows; row++)
        {
            raster.Read<double>(new CellWindow(0, row, raster.Columns, 1), values);
            var strip = grid.Rows - 1 - grid.RowOf(own.CentreY(row));
            for (var column = 0; column < values.Length; column++)
            {
                var value = values[column];
                if (double.IsNaN(value) || value == noData || (isSingle && (float)value == (float?)noData))
                {
                    continue;
                }

                // Rounded, so that 7 stored with a scale of 0.1 meets a condition of 0.7.
                value = band.IsScaled ? Math.Round(band.ValueOf(value), 9) : value;
                var cell = new GridCell(strip, grid.ColumnOf(own.CentreX(column)));
                outside[(cell.Strip * grid.Columns) + cell.Column] = false;
                if (value is < 0 or > MostTrees)
                {
                    throw new InputException(
                        $"{part.Name}, row {row + 1} from the top (strip {raster.Rows - row}), column {column + 1}: "
                        + $"{value} is not a count of trees. Correct it, or declare it as the raster's no-data value.");
                }

                if (value > 0)
                {
                    counts.Add((cell, isSingle && !band.IsScaled ? AsTyped((float)value) : value));
                }
            }
        }

        return outside.HasAllSet()
            ? throw new InputException($"{part.Name}: every cell is no-data. Write 0 where there are no trees.")
            : new(part.Name, grid, crs, new CountGrid(grid.Rows, grid.Columns, counts, outside.HasAnySet() ? outside : null));
    }

    /// <summary>In single precision 0.7 is a little less, and would fail a condition of 0.7.</summary>
    private static double AsTyped(float value) =>
        float.IsInteger(value) ? value : double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Grid Coarser(Grid own, Crs? crs, double cellM, string name)
    {
        if (crs is { IsProjected: false })
        {
            throw new InputException(
                $"{name}: is in degrees, so its cells cannot be joined into metres. Leave the cell size out, or project it.");
        }

        var side = cellM / (crs?.MetresPerUnit ?? 1);
        return Math.Abs(side / own.CellSize - 1) < 1e-6 ? own
            : side > own.CellSize ? Grid.Covering(own.Extent, side)
            : throw new InputException(
                $"{name}: its cells of {own.CellSize} cannot be split into cells of {cellM} m. Leave the cell size out.");
    }
}
