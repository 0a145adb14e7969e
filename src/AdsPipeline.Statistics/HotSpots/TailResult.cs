using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>One tail of the test: p = (1 + randomizations at least as extreme) / (randomizations + 1) in every cell at risk.</summary>
public sealed class TailResult
{
    private readonly TileTally?[] tallies;
    private readonly RiskGrid risk;
    private readonly bool upper;
    private readonly float[] pValues;
    private readonly Adjustment adjustment;

    internal TailResult(TileTally?[] tallies, RiskGrid risk, HotSpotOptions options, (float Min, float Max)[] extremes, bool upper)
    {
        (this.tallies, this.risk, this.upper) = (tallies, risk, upper);
        pValues = [.. Enumerable.Range(1, options.Randomizations + 1).Select(rank => RoundDown(rank / (options.Randomizations + 1.0)))];
        adjustment = new(options, CountCells(options), extremes, upper);
        SignificantCells = FindSignificant(options);
    }

    /// <summary>The cells, counted row by row and ascending, whose adjusted p-value is at most alpha.</summary>
    public IReadOnlyList<int> SignificantCells { get; }

    internal string? Note => adjustment.Note;

    /// <summary>Each cell's own p-value, row by row; NaN where the cell is not at risk.</summary>
    public float[] PValues() => ToArray(adjusted: false);

    /// <summary>As <see cref="PValues"/>, after the chosen <see cref="ErrorControl"/>.</summary>
    public float[] AdjustedPValues() => ToArray(adjusted: true);

    /// <summary>
    /// Writes the p-values of a window into rows of <paramref name="stride"/>, leaving alone what lies off the grid.
    /// False if no cell of the window is at risk.
    /// </summary>
    internal bool CopyTo(CellBox window, bool adjusted, Span<float> destination, int stride)
    {
        var (inside, any) = (window.Intersect(risk.Tiling.Whole), false);
        for (var row = inside.Top; row < inside.Bottom && !inside.IsEmpty; row++)
        {
            var line = destination[(((row - window.Top) * stride) + inside.Left - window.Left)..];
            any |= MarkAtRisk(inside.Left, row, line[..inside.Width]);
        }

        for (var top = inside.Top & -Tiling.Size; top < inside.Bottom && any; top += Tiling.Size)
        {
            for (var left = inside.Left & -Tiling.Size; left < inside.Right; left += Tiling.Size)
            {
                if (tallies[risk.Tiling.TileOf(left, top)] is { } tally)
                {
                    CopyTile(tally, window.Move(-left, -top), adjusted, destination, stride);
                }
            }
        }

        return any;
    }

    /// <summary>False only if every cell at risk in the window has a p-value of 1 without having been compared.</summary>
    internal bool HasCompared(CellBox window)
    {
        var tiles = risk.Tiling.TilesMeeting(window);
        for (var down = tiles.Top; down < tiles.Bottom; down++)
        {
            for (var across = tiles.Left; across < tiles.Right; across++)
            {
                if (tallies[(down * risk.Tiling.Across) + across]?.HoldsAny(window) == true)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>So that a stored p-value of 0.05 still passes "p ≤ 0.05" when read back as a double.</summary>
    private static float RoundDown(double value) => (float)value > value ? MathF.BitDecrement((float)value) : (float)value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MarkAtRisk(int left, int row, Span<float> pValues)
    {
        const int Lanes = 16;
        var lanes = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var first = (row * risk.Tiling.Columns) + left;
        var any = 0;
        var cell = 0;
        for (; cell <= pValues.Length - Lanes; cell += Lanes)
        {
            int bits = (ushort)risk.Runs.BitsFrom(first + cell);
            var atRisk = Vector512.Equals(Vector512.Create(bits) & lanes, lanes).AsSingle();
            Vector512.ConditionalSelect(atRisk, Vector512<float>.One, Vector512.Create(float.NaN)).CopyTo(pValues[cell..]);
            any |= bits;
        }

        var rest = pValues[cell..];
        for (; cell < pValues.Length; cell++)
        {
            pValues[cell] = risk.IsAtRisk(left + cell, row) ? 1 : float.NaN;
        }

        return any != 0 || rest.Contains(1);
    }

    /// <param name="window">In the tile's own columns and rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyTile(TileTally tally, CellBox window, bool adjusted, Span<float> destination, int stride)
    {
        var counts = tally.Counts(upper);
        var observed = tally.Observed;
        var offsets = tally.Offsets;
        for (var run = 0; run < offsets.Length; run++)
        {
            var row = offsets[run] >> Tiling.Shift;
            var left = offsets[run] & (Tiling.Size - 1);
            if (row < window.Top || row >= window.Bottom)
            {
                continue;
            }

            var lineStart = ((row - window.Top) * stride) - window.Left;
            var end = Math.Min(left + TileTally.Run, window.Right);
            for (var column = Math.Max(left, window.Left); column < end; column++)
            {
                var cell = (run * TileTally.Run) + column - left;
                var pValue = adjusted && !float.IsNaN(observed[cell])
                    ? RoundDown(adjustment.PValue(counts[cell], observed[cell], tally.Tolerance))
                    : pValues[counts[cell]];

                // A cell that is not at risk stays NaN, without a branch that could not be predicted.
                destination[lineStart + column] *= pValue;
            }
        }
    }

    private float[] ToArray(bool adjusted)
    {
        var values = new float[risk.Tiling.Columns * risk.Tiling.Rows];
        CopyTo(risk.Tiling.Whole, adjusted, values, risk.Tiling.Columns);
        return values;
    }

    /// <summary>How many cells have each count. Only the false discovery rate needs it.</summary>
    private int[] CountCells(HotSpotOptions options)
    {
        var cells = new int[options.Randomizations + 1];
        foreach (var tally in tallies.OfType<TileTally>().Where(_ => options.Control == ErrorControl.FalseDiscoveryRate))
        {
            var counts = tally.Counts(upper);
            var observed = tally.Observed;
            for (var cell = 0; cell < counts.Length; cell++)
            {
                cells[counts[cell]] += float.IsNaN(observed[cell]) ? 0 : 1;
            }
        }

        cells[^1] += risk.CellsAtRisk - cells.Sum();
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> FindSignificant(HotSpotOptions options)
    {
        // No adjustment lowers a p-value, so only cells with counts this small need a closer look.
        var most = Vector256.Create((int)(options.Alpha * (options.Randomizations + 1)));
        var found = new List<int>();
        for (var tile = 0; tile < tallies.Length; tile++)
        {
            if (tallies[tile] is not { } tally)
            {
                continue;
            }

            var box = risk.Tiling.Box(tile);
            var counts = tally.Counts(upper);
            var observed = tally.Observed;
            for (var first = 0; first < counts.Length; first += TileTally.Run)
            {
                var tested = ~Vector256.IsNaN(Vector256.Create(observed[first..])).AsInt32();
                var lanes = (tested & Vector256.LessThanOrEqual(Vector256.Create(counts[first..]), most)).ExtractMostSignificantBits();
                for (; lanes != 0; lanes &= lanes - 1)
                {
                    var cell = first + BitOperations.TrailingZeroCount(lanes);
                    if (adjustment.PValue(counts[cell], observed[cell], tally.Tolerance) <= options.Alpha)
                    {
                        var (row, column) = Math.DivRem(tally.OffsetOf(cell), Tiling.Size);
                        found.Add(((box.Top + row) * risk.Tiling.Columns) + box.Left + column);
                    }
                }
            }
        }

        found.Sort();
        return found;
    }
}
