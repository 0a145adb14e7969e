using System.Text.Json.Serialization;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Geo.Grids;

/// <summary>
/// The cells of any raster that is not rotated, with its coordinate system. Unlike those of a
/// <see cref="Grid"/> they may be oblong or in degrees, and the rows may start in the south.
/// </summary>
/// <param name="X">With <paramref name="Y"/>, the outer corner of the first cell.</param>
/// <param name="StepY">Negative where row 0 is the northernmost.</param>
internal sealed record RasterGrid(
    string CrsWkt, double X, double Y, double StepX, double StepY, int Columns, int Rows)
{
    [JsonIgnore]
    public Crs Crs => new(CrsWkt);

    [JsonIgnore]
    public long CellCount => (long)Columns * Rows;

    [JsonIgnore]
    public CellWindow All => new(0, 0, Columns, Rows);

    internal double[] GeoTransform => [X, StepX, 0, Y, 0, StepY];

    public static RasterGrid Of(Grid grid, Crs crs) =>
        new(crs.Wkt, grid.West, grid.North, grid.CellSize, -grid.CellSize, grid.Columns, grid.Rows);

    public double CentreX(int column) => X + ((column + 0.5) * StepX);

    public double CentreY(int row) => Y + ((row + 0.5) * StepY);

    public RasterGrid Part(CellWindow window) => this with
    {
        X = X + (window.Column * StepX),
        Y = Y + (window.Row * StepY),
        Columns = window.Columns,
        Rows = window.Rows,
    };

    /// <summary>Turns points of another system into columns and rows, in place. NaN if they have no place.</summary>
    public void ToCells(Crs source, Span<double> x, Span<double> y)
    {
        Reprojection.Between(source, Crs).Apply(x, y);
        // Climate grids often count longitude from 0 to 360.
        var wraps = Crs.IsGeographic;
        var middle = X + (Columns * StepX / 2);
        for (var i = 0; i < x.Length; i++)
        {
            var turns = wraps ? Math.Round((x[i] - middle) / 360) : 0;
            x[i] = (x[i] - (360 * turns) - X) / StepX;
            y[i] = (y[i] - Y) / StepY;
        }
    }
}
