namespace AdsPipeline.Statistics.Density;

/// <summary>The part of an area that lies in one cell.</summary>
public readonly record struct CellShare(int Column, int Row, double Share);

/// <summary>A feature and how much it counts, such as its trees or hectares.</summary>
public readonly record struct WeightedFeature(Footprint Footprint, double Weight)
{
    /// <summary>Keeps every sum far within the range of a single.</summary>
    internal const double MaxWeight = 1e15;

    internal static void Validate(IReadOnlyList<WeightedFeature> features)
    {
        ArgumentNullException.ThrowIfNull(features);
        if (features.Any(feature => feature.Footprint is null || !(feature.Weight is >= 0 and <= MaxWeight)))
        {
            throw new ArgumentException("Every feature needs a footprint and a weight from 0 to 1e15.", nameof(features));
        }
    }
}

/// <summary>
/// Where a feature lies, in cells from the grid's first corner: the first cell's centre is (0.5, 0.5).
/// It may lie off the grid. Immutable.
/// </summary>
public sealed class Footprint
{
    private const int MaxOffset = 1 << 29;

    private Footprint(double x, double y, CellShare[] cells) => (X, Y, Cells) = (x, y, cells);

    /// <summary>A point's position; for an area, the centre of the covered cell nearest its centroid.</summary>
    internal double X { get; }

    internal double Y { get; }

    /// <summary>An area's cells, with shares that sum to one; empty for a point.</summary>
    internal CellShare[] Cells { get; }

    /// <summary>As <see cref="Cells"/>, with all of a point in its cell.</summary>
    internal CellShare[] CellsOrAnchor => IsPoint ? [new(Column, Row, 1)] : Cells;

    internal bool IsPoint => Cells.Length == 0;

    /// <summary>The cell by which a randomization picks the feature up.</summary>
    internal int Column => (int)Math.Floor(X);

    internal int Row => (int)Math.Floor(Y);

    public static Footprint Point(double column, double row) =>
        Math.Abs(column) < MaxOffset && Math.Abs(row) < MaxOffset
            ? new(column, row, [])
            : throw new ArgumentException("A point needs finite coordinates near the grid.", nameof(column));

    /// <summary>An area whose weight is divided among its cells in proportion to their shares.</summary>
    public static Footprint Area(ReadOnlySpan<CellShare> cells)
    {
        double total = 0, x = 0, y = 0;
        foreach (var (column, row, share) in cells)
        {
            if (!(share > 0 && double.IsFinite(share)) || Math.Abs((long)column) >= MaxOffset || Math.Abs((long)row) >= MaxOffset)
            {
                throw new ArgumentException("Every cell needs a positive share and a place near the grid.", nameof(cells));
            }

            // Offsets from the first cell make the choice of anchor the same wherever the grid starts.
            (total, x, y) = (total + share, x + (share * (column - cells[0].Column)), y + (share * (row - cells[0].Row)));
        }

        if (cells.IsEmpty)
        {
            throw new ArgumentException("An area needs at least one cell.", nameof(cells));
        }

        var scaled = new CellShare[cells.Length];
        var (anchor, nearest) = (cells[0], double.PositiveInfinity);
        for (var index = 0; index < cells.Length; index++)
        {
            var cell = scaled[index] = cells[index] with { Share = cells[index].Share / total };
            var (across, down) = (cell.Column - cells[0].Column - (x / total), cell.Row - cells[0].Row - (y / total));
            var distance = (across * across) + (down * down);
            if (distance < nearest)
            {
                (anchor, nearest) = (cell, distance);
            }
        }

        return new(anchor.Column + 0.5, anchor.Row + 0.5, scaled);
    }

    internal CellBox Bounds() => IsPoint ? new(Column, Row, 1, 1) : CellBox.Around(Cells);
}
