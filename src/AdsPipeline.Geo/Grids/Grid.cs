using System.Text.Json.Serialization;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <summary>Square cells, north up. Row 0 is the northernmost.</summary>
internal sealed record Grid(double West, double North, double CellSize, int Columns, int Rows)
{
    /// <summary>The United States at 30 m is 160,000 cells wide.</summary>
    public const int MaxSide = 1_000_000;

    [JsonIgnore]
    public double East => West + (Columns * CellSize);

    [JsonIgnore]
    public double South => North - (Rows * CellSize);

    [JsonIgnore]
    public long CellCount => (long)Columns * Rows;

    [JsonIgnore]
    public double CellHectares => CellSize * CellSize / Units.SquareMetresPerHectare;

    [JsonIgnore]
    public Envelope Extent => new(West, East, South, North);

    [JsonIgnore]
    public CellWindow All => new(0, 0, Columns, Rows);

    internal double[] GeoTransform => [West, CellSize, 0, North, 0, -CellSize];

    /// <summary>The smallest grid that covers the extent with its edges on multiples of the cell size.</summary>
    public static Grid Covering(Envelope extent, double cellSize)
    {
        double west = Math.Floor(extent.MinX / cellSize), north = Math.Ceiling(extent.MaxY / cellSize);
        var columns = Math.Max(1, Math.Ceiling(extent.MaxX / cellSize) - west);
        var rows = Math.Max(1, north - Math.Floor(extent.MinY / cellSize));
        return columns <= MaxSide && rows <= MaxSide
            ? new Grid(west * cellSize, north * cellSize, cellSize, (int)columns, (int)rows)
            : throw new InputException(
                $"A grid of {cellSize} m cells over {extent.Width / 1000:N0} x {extent.Height / 1000:N0} km "
                + $"would be {columns:N0} x {rows:N0} cells; the limit is {MaxSide:N0} a side. "
                + "Raise `cell_m` or set a smaller `study_area`.");
    }

    public double CentreX(int column) => West + ((column + 0.5) * CellSize);

    public double CentreY(int row) => North - ((row + 0.5) * CellSize);

    /// <summary>May lie outside the grid.</summary>
    public int ColumnOf(double x) => (int)Math.Floor((x - West) / CellSize);

    /// <summary>May lie outside the grid.</summary>
    public int RowOf(double y) => (int)Math.Floor((North - y) / CellSize);

    /// <summary>Shapes in columns and rows.</summary>
    public ShapeSet ToCells(ShapeSet shapes) => shapes.Moved((x, y) =>
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - West) / CellSize;
            y[i] = (North - y[i]) / CellSize;
        }
    });

    public bool Contains(int column, int row) => (uint)column < (uint)Columns && (uint)row < (uint)Rows;

    /// <summary>The cells of this grid that a box touches.</summary>
    public CellWindow WindowOf(Envelope box)
    {
        int column = Math.Clamp(ColumnOf(box.MinX), 0, Columns), row = Math.Clamp(RowOf(box.MaxY), 0, Rows);
        return box.IsNull
            ? default
            : new(column, row, Math.Clamp(ColumnOf(box.MaxX), -1, Columns - 1) + 1 - column,
                Math.Clamp(RowOf(box.MinY), -1, Rows - 1) + 1 - row);
    }

    /// <summary>Where a grid with the same cells lies, in this one's columns and rows; it may reach outside.</summary>
    public CellWindow Locate(Grid aligned) =>
        new((int)Math.Round((aligned.West - West) / CellSize), (int)Math.Round((North - aligned.North) / CellSize),
            aligned.Columns, aligned.Rows);

    public Grid Part(CellWindow window) =>
        new(West + (window.Column * CellSize), North - (window.Row * CellSize), CellSize, window.Columns, window.Rows);
}
