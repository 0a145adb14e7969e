using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// The relative chance that damage falls in each cell. Cells with no risk receive nothing and are not tested.
/// Thread-safe; share one among tests, since it keeps its sampling table.
/// </summary>
public sealed class RiskGrid
{
    private readonly Lazy<CellSampler> sampler;

    /// <param name="values">Row by row, on any scale; NaN counts as zero.</param>
    /// <exception cref="ArgumentException">A value is negative or infinite, or none is positive.</exception>
    public RiskGrid(float[] values, int columns)
        : this(RunsOf(values, columns), new Tiling(columns, values.Length / columns))
    {
    }

    internal RiskGrid(RiskRuns runs, Tiling tiling)
    {
        Runs = runs;
        Tiling = tiling;
        sampler = new(() => new CellSampler(runs, RiskBand.All));
    }

    public int CellsAtRisk => Runs.CellsAtRisk;

    internal RiskRuns Runs { get; }

    internal Tiling Tiling { get; }

    internal CellSampler Sampler => sampler.Value;

    /// <summary>The cells at risk, counted row by row and ascending.</summary>
    internal IEnumerable<(int Cell, float Risk)> Cells()
    {
        for (var run = 0; run < Runs.Count; run++)
        {
            for (var lane = 0; lane < RiskRuns.Length; lane++)
            {
                if (Runs[run][lane] is > 0 and var risk)
                {
                    yield return (Runs.FirstCellOf(run) + lane, risk);
                }
            }
        }
    }

    internal bool IsAtRisk(int column, int row) =>
        (uint)column < Tiling.Columns && (uint)row < Tiling.Rows && (Runs.BitsFrom((row * Tiling.Columns) + column) & 1) != 0;

    /// <summary>All bits set in the lane of each cell at risk, for eight cells of a row. Lanes beyond the row's end are clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector256<float> LanesAtRisk(int column, int row)
    {
        var inRow = (1 << Math.Min(Vector256<float>.Count, Tiling.Columns - column)) - 1;
        var lanes = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create((int)Runs.BitsFrom((row * Tiling.Columns) + column) & inRow) & lanes, lanes).AsSingle();
    }

    /// <summary>Whether the feature adds density to any cell at risk.</summary>
    internal bool IsReachedBy(Footprint footprint, Kernel kernel) =>
        IsAtRisk(footprint.Column, footprint.Row)
        || footprint.Cells.Any(cell => IsAtRisk(cell.Column, cell.Row))
        || IsReachedFrom(footprint.Column, footprint.Row, kernel)
        || footprint.Cells.Any(cell => IsReachedFrom(cell.Column, cell.Row, kernel));

    private static RiskRuns RunsOf(float[] values, int columns)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (columns <= 0 || values.Length % columns != 0)
        {
            throw new ArgumentException("The values must fill whole rows.", nameof(columns));
        }

        var runs = new RiskRuns(values.Length);
        runs.Add(values);
        return runs.CellsAtRisk > 0 ? runs : throw new ArgumentException("Risk must be positive somewhere.", nameof(values));
    }

    private bool IsReachedFrom(int column, int row, Kernel kernel)
    {
        var part = new CellBox(column, row, 1, 1).Grow(kernel.Reach).Intersect(Tiling.Whole);
        for (var y = part.Top; y < part.Bottom; y++)
        {
            for (var x = part.Left; x < part.Right; x++)
            {
                if (IsAtRisk(x, y) && kernel.At(x - column, y - row) > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
