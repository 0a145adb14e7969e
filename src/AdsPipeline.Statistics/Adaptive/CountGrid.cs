using System.Collections;

namespace AdsPipeline.Statistics.Adaptive;

/// <summary>A cell of a <see cref="CountGrid"/>; both indices start at 0.</summary>
public readonly record struct GridCell(int Strip, int Column);

/// <summary>Counts on a grid of strips. Only occupied cells are stored, so that a state fits at 60 m. Immutable.</summary>
public sealed class CountGrid
{
    private readonly long[] keys;
    private readonly double[] counts;
    private readonly BitArray? outside;

    /// <param name="counts">Counts of zero or more; those given for the same cell are added.</param>
    /// <param name="outside">Strip by strip, the cells that are no part of the surveyed land.</param>
    public CountGrid(int strips, int columns, IEnumerable<(GridCell Cell, double Count)> counts, BitArray? outside = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(strips, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        if (outside is not null && outside.Length != (long)strips * columns)
        {
            throw new ArgumentException("Needs one flag for each cell.", nameof(outside));
        }

        (Strips, Columns, this.outside) = (strips, columns, outside is null ? null : new BitArray(outside));
        var sums = new Dictionary<long, double>();
        foreach (var (cell, count) in counts.Where(entry => entry.Count != 0))
        {
            if (!Contains(cell) || !double.IsFinite(count) || count < 0)
            {
                throw new ArgumentException(
                    $"{cell} with count {count}: a count must be zero or more, and inside the grid.", nameof(counts));
            }

            sums[Key(cell)] = sums.GetValueOrDefault(Key(cell)) + count;
        }

        (keys, this.counts) = ([.. sums.Keys], [.. sums.Values]);
        Array.Sort(keys, this.counts);
        Total = this.counts.Sum();
        StripCells = [.. Enumerable.Range(0, strips).Select(CellsIn)];
        Cells = StripCells.Sum(cells => (long)cells);
        var stripTotals = new double[strips];
        for (var index = 0; index < keys.Length; index++)
        {
            stripTotals[CellAt(index).Strip] += this.counts[index];
        }

        StripTotals = stripTotals;
    }

    /// <summary>N.</summary>
    public int Strips { get; }

    /// <summary>M.</summary>
    public int Columns { get; }

    /// <summary>The cells that are not outside.</summary>
    public long Cells { get; }

    public double Total { get; }

    internal IReadOnlyList<int> StripCells { get; }

    internal IReadOnlyList<double> StripTotals { get; }

    /// <summary>The counts above zero, strip by strip. An index into them names an occupied cell.</summary>
    internal ReadOnlySpan<double> Occupied => counts;

    /// <summary>The greatest count less the least.</summary>
    internal double Range => counts.Length == 0 ? 0 : counts.Max() - (counts.Length < Cells ? 0 : counts.Min());

    internal GridCell CellAt(int index) => new((int)(keys[index] / Columns), (int)(keys[index] % Columns));

    /// <summary>The index of an occupied cell; negative for an empty one.</summary>
    internal int IndexOf(GridCell cell) => keys.AsSpan().BinarySearch(Key(cell));

    internal double CountAt(GridCell cell) => IndexOf(cell) is >= 0 and var index ? counts[index] : 0;

    internal bool Contains(GridCell cell) =>
        (uint)cell.Strip < (uint)Strips && (uint)cell.Column < (uint)Columns && outside?[(int)Key(cell)] != true;

    private long Key(GridCell cell) => (long)cell.Strip * Columns + cell.Column;

    private int CellsIn(int strip) =>
        outside is null ? Columns : Enumerable.Range(0, Columns).Count(column => Contains(new(strip, column)));
}
