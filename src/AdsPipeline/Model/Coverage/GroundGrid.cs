using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Coverage;

/// <summary>
/// The ground that there is to map, on cells a few to a strip's width: the forest, or else the study area, or else everything.
/// </summary>
/// <param name="Shares">Each cell's share of such ground, row by row.</param>
internal sealed record GroundGrid(Grid Grid, float[] Shares)
{
    private const double CellsToAWidth = 4;
    private const double SmallestCell = 30;
    private const double LargestCell = 500;
    private const double MostCells = 4e6;

    // Sums of shares leave rounding in cells that have no ground at all.
    private const float Trace = 1e-6f;

    public static Grid GridFor(Envelope extent, double stripWidth)
    {
        var wanted = Math.Clamp(stripWidth / CellsToAWidth, SmallestCell, LargestCell);
        return Grid.Covering(extent, Math.Ceiling(Math.Max(wanted, Math.Sqrt(extent.Area / MostCells))));
    }

    public bool HasGroundAt(Coordinate point)
    {
        var column = Grid.ColumnOf(point.X);
        var row = Grid.RowOf(point.Y);
        return Grid.Contains(column, row) && Shares[Grid.All.IndexOf(column, row)] > Trace;
    }

    /// <summary>Each cell's rank in the frame; -1 if its centre is on no transect, or if it has nothing to map.</summary>
    public int[] Ranks(SamplingFrame frame)
    {
        var ranks = Rasterizer.Indexes(Grid, [.. frame.Strips!.Select(strip => Wkb.Read(strip))]);
        for (var cell = 0; cell < ranks.Length; cell++)
        {
            ranks[cell] = Shares[cell] > Trace ? ranks[cell] : -1;
        }

        return ranks;
    }

    /// <summary>The mean of a value over each transect's ground. Cells with NaN are left out, and no cells give NaN.</summary>
    public double[] MeanByRank(int[] ranks, int frameSize, Func<int, double> valueOfCell)
    {
        var sums = new double[frameSize];
        var weights = new double[frameSize];
        for (var cell = 0; cell < ranks.Length; cell++)
        {
            if (ranks[cell] >= 0 && valueOfCell(cell) is var value && !double.IsNaN(value))
            {
                sums[ranks[cell]] += Shares[cell] * value;
                weights[ranks[cell]] += Shares[cell];
            }
        }

        return [.. sums.Zip(weights, (sum, weight) => sum / weight)];
    }
}
