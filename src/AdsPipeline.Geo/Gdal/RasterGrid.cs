using System.Text.Json.Serialization;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// The cells of any raster that is not rotated, with its coordinate system. Unlike those of a
/// <see cref="Grid"/> they may be oblong or in degrees, and the rows may start in the south.
/// </summary>
/// <param name="X">With <paramref name="Y"/>, the outer corner of the first cell.</param>
/// <param name="StepY">Negative where row 0 is the northernmost.</param>
internal sealed record RasterGrid(
    string CrsWkt, double X, double Y, double StepX, double StepY, int Columns, int Rows)
{
    // An edge this long bends by a few millimetres from one system to another.
    private const double StraightMetres = 500;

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

    /// <summary>Shapes of a system in metres, in columns and rows.</summary>
    public ShapeSet ToCells(Crs source, ShapeSet shapes) =>
        (Crs.IsSame(source) ? shapes : shapes.WithEdgesUpTo(StraightMetres)).Moved((x, y) => ToCells(source, x, y));

    /// <summary>The cells around a box of a system in metres; empty if it lies off the grid.</summary>
    public CellWindow WindowOf(Crs source, Envelope box)
    {
        var image = ToCells(source, ShapeSet.Of([Wkb.Factory.ToGeometry(box)])).Boxes[0];
        var column = (int)Math.Clamp(Math.Floor(image.West), 0, Columns);
        var row = (int)Math.Clamp(Math.Floor(image.South), 0, Rows);
        var endColumn = (int)Math.Clamp(Math.Ceiling(image.East), column, Columns);
        var endRow = (int)Math.Clamp(Math.Ceiling(image.North), row, Rows);
        return new(column, row, endColumn - column, endRow - row);
    }

    /// <summary>The areas that cells have in another system.</summary>
    public double[] CellAreas(Crs target, IReadOnlyList<(int Column, int Row)> cells)
    {
        var areas = new double[cells.Count];
        if (Crs.IsSame(target))
        {
            Array.Fill(areas, Math.Abs(StepX * StepY));
            return areas;
        }

        (double[] X, double[] Y) MiddlesOfSide(double across, double down)
        {
            double[] x = [.. cells.Select(cell => CentreX(cell.Column) + (across * StepX))];
            double[] y = [.. cells.Select(cell => CentreY(cell.Row) + (down * StepY))];
            Reprojection.Between(Crs, target).Apply(x, y);
            return (x, y);
        }

        var left = MiddlesOfSide(-0.5, 0);
        var right = MiddlesOfSide(0.5, 0);
        var top = MiddlesOfSide(0, -0.5);
        var bottom = MiddlesOfSide(0, 0.5);
        for (var i = 0; i < areas.Length; i++)
        {
            areas[i] = Math.Abs(
                ((right.X[i] - left.X[i]) * (bottom.Y[i] - top.Y[i])) - ((right.Y[i] - left.Y[i]) * (bottom.X[i] - top.X[i])));
        }

        return areas;
    }

    /// <summary>Points with no place in this system become NaN.</summary>
    private void ToCells(Crs source, Span<double> x, Span<double> y)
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
