using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// For the compared cells of one tile, how many randomized surfaces were at least, and at most, the observed one.
/// Cells are held in runs of one vector; a run with nothing to compare is left out. For one thread at a time.
/// </summary>
internal sealed class TileTally
{
    public const int Run = 16;

    private readonly CellBox box;
    private readonly int observedImprints;

    private TileTally(CellBox box, int observedImprints, int[] offsets, float[] observed, bool lowerTail)
    {
        (this.box, this.observedImprints, Offsets, Observed) = (box, observedImprints, offsets, observed);
        AtLeast = new int[observed.Length];
        AtMost = lowerTail ? new int[observed.Length] : null;
    }

    /// <summary>Where each run starts in the tile.</summary>
    public int[] Offsets { get; }

    /// <summary>NaN, which compares false with everything, where the cell is not at risk.</summary>
    public float[] Observed { get; }

    public int[] AtLeast { get; }

    public int[]? AtMost { get; }

    /// <summary>The widest tolerance for ties that was used.</summary>
    public float Tolerance { get; private set; }

    public IEnumerable<(int Column, int Row)> RunStarts =>
        Offsets.Select(offset => (box.Left + (offset % Tiling.Size), box.Top + (offset / Tiling.Size)));

    /// <summary>Where a held cell lies in the tile.</summary>
    public int OffsetOf(int cell) => Offsets[cell / Run] + (cell % Run);

    /// <summary>Null if the tile has nothing to compare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TileTally? Create(int tile, List<Imprint>? imprints, StampSet stamps, RiskGrid risk, HotSpotOptions options)
    {
        // A cell with no density ties with or is below every randomization, so the upper tail alone need not look at it.
        var everyCell = options.ColdSpots || options.Control == ErrorControl.FamilyWise;
        if (imprints is null && !everyCell)
        {
            return null;
        }

        var box = risk.Tiling.Box(tile);
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        stamps.Paint(imprints, canvas);
        Span<int> offsets = stackalloc int[Tiling.Cells / Run];
        Span<float> riskRow = stackalloc float[Tiling.Size];
        var runs = 0;
        for (var row = box.Top; row < box.Bottom; row++)
        {
            risk.Values.AsSpan((row * risk.Tiling.Columns) + box.Left, box.Width).CopyTo(riskRow);
            for (var column = 0; column < box.Width; column += Run)
            {
                var offset = Tiling.OffsetOf(column, row);
                var atRisk = Vector512.GreaterThan(Vector512.Create<float>(riskRow[column..]), Vector512<float>.Zero);
                var values = Vector512.ConditionalSelect(atRisk, Vector512.Create<float>(canvas.Values[offset..]), Vector512.Create(float.NaN));
                if (everyCell ? atRisk.ExtractMostSignificantBits() != 0 : Vector512.GreaterThanAny(values, Vector512<float>.Zero))
                {
                    values.CopyTo(canvas.Values[(runs * Run)..]);
                    offsets[runs++] = offset;
                }
            }
        }

        return runs == 0 ? null : new(box, imprints?.Count ?? 0, [.. offsets[..runs]], [.. canvas.Values[..(runs * Run)]], options.ColdSpots);
    }

    /// <summary>Counts a batch of randomized surfaces while the tile is in the cache.</summary>
    /// <param name="extremes">Receives each surface's least and greatest value over the cells at risk, unless empty.</param>
    public void Compare(int tile, ReadOnlySpan<ImprintBins> surfaces, StampSet stamps, Span<(float Min, float Max)> extremes)
    {
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        for (var surface = 0; surface < surfaces.Length; surface++)
        {
            var imprints = surfaces[surface][tile];
            stamps.Paint(imprints, canvas);
            if (!extremes.IsEmpty)
            {
                extremes[surface] = Extremes(canvas.Values);
            }

            CountAndClear(canvas.Values, ToleranceFor(observedImprints + (imprints?.Count ?? 0)));
        }
    }

    /// <summary>A point snapped to its cell's centre reaches a few cells that its exact kernel does not. They are never hot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExcludeEmptyCells(float[]? density, int randomizations)
    {
        for (var run = 0; run < Offsets.Length; run++)
        {
            var empty = Vector512.IsZero(density is null ? Vector512<float>.Zero : Vector512.Create(density, Offsets[run])).AsInt32();
            Vector512.ConditionalSelect(empty, Vector512.Create(randomizations), Vector512.Create(AtLeast, run * Run)).CopyTo(AtLeast, run * Run);
        }
    }

    /// <summary>
    /// Each addition of non-negative singles errs by at most 2^-24 of the sum, so values this close may be one value summed
    /// in two orders, and count as tied. The cap is reached at 16,000 imprints a tile, few of which then share a cell.
    /// </summary>
    private float ToleranceFor(int imprints)
    {
        const int StampRounding = 64;
        var tolerance = Math.Min(1e-3f, (imprints + StampRounding) / (float)(1 << 24));
        Tolerance = Math.Max(Tolerance, tolerance);
        return tolerance;
    }

    // Only the compared runs are cleared: nothing reads what builds up in the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountAndClear(Span<float> sums, float tolerance)
    {
        var (offsets, observed, atLeast, atMost) = (Offsets, Observed, AtLeast, AtMost);
        for (int run = 0, cell = 0; run < offsets.Length; run++, cell += Run)
        {
            var place = sums.Slice(offsets[run], Run);
            var (drawn, seen) = (Vector512.Create<float>(place), Vector512.Create(observed, cell));
            Vector512<float>.Zero.CopyTo(place);

            // A true comparison is -1 in every lane.
            (Vector512.Create(atLeast, cell) - Vector512.GreaterThanOrEqual(drawn, seen * (1 - tolerance)).AsInt32()).CopyTo(atLeast, cell);
            if (atMost is not null)
            {
                (Vector512.Create(atMost, cell) - Vector512.LessThanOrEqual(drawn, seen * (1 + tolerance)).AsInt32()).CopyTo(atMost, cell);
            }
        }
    }

    private (float Min, float Max) Extremes(ReadOnlySpan<float> sums)
    {
        var (least, greatest) = (Vector512.Create(float.PositiveInfinity), Vector512<float>.Zero);
        for (var run = 0; run < Offsets.Length; run++)
        {
            var (drawn, untested) = (Vector512.Create(sums[Offsets[run]..]), Vector512.IsNaN(Vector512.Create(Observed, run * Run)));
            least = Vector512.MinNative(least, Vector512.ConditionalSelect(untested, Vector512.Create(float.PositiveInfinity), drawn));
            greatest = Vector512.MaxNative(greatest, Vector512.AndNot(drawn, untested));
        }

        var (min, max) = (least[0], greatest[0]);
        for (var lane = 1; lane < Run; lane++)
        {
            (min, max) = (Math.Min(min, least[lane]), Math.Max(max, greatest[lane]));
        }

        return (min, max);
    }
}
