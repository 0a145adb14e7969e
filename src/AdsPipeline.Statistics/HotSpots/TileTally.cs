using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// For the compared cells of one tile, how many randomized surfaces were at least, and at most, the observed one.
/// Cells are held in runs of one vector; a run with nothing to compare is left out. For one thread at a time.
/// </summary>
internal sealed class TileTally
{
    public const int Run = 8;

    private readonly CellBox box;
    private readonly int observedImprints;
    private readonly int runs;
    private readonly int[] offsets, atLeast;
    private readonly int[]? atMost;
    private readonly float[] observed;

    private TileTally(
        CellBox box, int observedImprints, ReadOnlySpan<int> offsets, ReadOnlySpan<float> observed, bool lowerTail, Arena arena)
    {
        this.box = box;
        this.observedImprints = observedImprints;
        runs = offsets.Length;
        this.offsets = arena.Take<int>(runs);
        offsets.CopyTo(this.offsets);
        this.observed = arena.Take<float>(observed.Length);
        observed.CopyTo(this.observed);
        atLeast = arena.TakeCleared<int>(observed.Length);
        atMost = lowerTail ? arena.TakeCleared<int>(observed.Length) : null;
    }

    /// <summary>Where each run starts in the tile.</summary>
    public ReadOnlySpan<int> Offsets => offsets.AsSpan(0, runs);

    /// <summary>NaN, which compares false with everything, where the cell is not at risk.</summary>
    public ReadOnlySpan<float> Observed => observed.AsSpan(0, runs * Run);

    /// <summary>The widest tolerance for ties that was used.</summary>
    public float Tolerance { get; private set; }

    /// <summary>For each held cell, the randomizations at least as high as the observed surface, or at least as low.</summary>
    public ReadOnlySpan<int> Counts(bool upper) => (upper ? atLeast : atMost).AsSpan(0, runs * Run);

    /// <summary>Where a held cell lies in the tile.</summary>
    public int OffsetOf(int cell) => Offsets[cell / Run] + (cell % Run);

    /// <param name="window">On the grid.</param>
    public bool HoldsAny(CellBox window)
    {
        foreach (var offset in Offsets)
        {
            if (!new CellBox(box.Left + (offset % Tiling.Size), box.Top + (offset / Tiling.Size), Run, 1).Intersect(window).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The observed surface at a place in the tile, which must be held.</summary>
    public float ObservedAt(int offset) => observed[(Offsets.BinarySearch(offset & -Run) * Run) + (offset % Run)];

    /// <summary>Null if the tile has nothing to compare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static TileTally? Create(
        int tile, ReadOnlySpan<Imprint> imprints, StampSet stamps, RiskGrid risk, HotSpotOptions options, Arena arena)
    {
        // A cell with no density ties with or is below every randomization, so the upper tail alone need not look at it.
        var everyCell = options.ColdSpots || options.Control == ErrorControl.FamilyWise;
        if (imprints.IsEmpty && !everyCell)
        {
            return null;
        }

        var box = risk.Tiling.Box(tile);
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        stamps.Paint(imprints, canvas);
        Span<int> offsets = stackalloc int[Tiling.Cells / Run];
        var runs = 0;
        for (var row = box.Top; row < box.Bottom; row++)
        {
            for (var column = 0; column < box.Width; column += Run)
            {
                var offset = Tiling.OffsetOf(column, row);
                var atRisk = risk.LanesAtRisk(box.Left + column, row);
                var values =
                    Vector256.ConditionalSelect(atRisk, Vector256.Create<float>(canvas.Values[offset..]), Vector256.Create(float.NaN));
                if (everyCell ? atRisk.ExtractMostSignificantBits() != 0 : Vector256.GreaterThanAny(values, Vector256<float>.Zero))
                {
                    values.CopyTo(canvas.Values[(runs * Run)..]);
                    offsets[runs++] = offset;
                }
            }
        }

        return runs == 0 ? null : new(box, imprints.Length, offsets[..runs], canvas.Values[..(runs * Run)], options.ColdSpots, arena);
    }

    /// <summary>Counts a batch of randomized surfaces while the tile is in the cache.</summary>
    /// <param name="extremes">Receives each surface's least and greatest value over the cells at risk, unless empty.</param>
    [SkipLocalsInit]
    public void Compare(int tile, ReadOnlySpan<ImprintBins> surfaces, StampSet stamps, Span<(float Min, float Max)> extremes)
    {
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        for (var surface = 0; surface < surfaces.Length; surface++)
        {
            var imprints = surfaces[surface][tile];
            stamps.Paint(imprints, canvas, surface + 1 < surfaces.Length ? surfaces[surface + 1][tile] : []);
            if (!extremes.IsEmpty)
            {
                extremes[surface] = Extremes(canvas.Values);
            }

            CountAndClear(canvas.Values, ToleranceFor(observedImprints + imprints.Length));
        }
    }

    /// <summary>A point snapped to its cell's centre reaches a few cells that its exact kernel does not. They are never hot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExcludeEmptyCells(float[]? density, int randomizations)
    {
        for (var run = 0; run < runs; run++)
        {
            var empty = Vector256.IsZero(density is null ? Vector256<float>.Zero : Vector256.Create(density, offsets[run])).AsInt32();
            Vector256.ConditionalSelect(empty, Vector256.Create(randomizations), Vector256.Create(atLeast, run * Run))
                .CopyTo(atLeast, run * Run);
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
        var starts = Offsets;
        ref var seen = ref MemoryMarshal.GetArrayDataReference(observed);
        ref var drawn = ref MemoryMarshal.GetReference(sums);

        // A true comparison is -1 in every lane.
        if (atMost is not null)
        {
            for (var run = 0; run < starts.Length; run++)
            {
                var most = Vector256.Create(observed, run * Run) * (1 + tolerance);
                var isLower = Vector256.LessThanOrEqual(Vector256.Create<float>(sums[starts[run]..]), most);
                (Vector256.Create(atMost, run * Run) - isLower.AsInt32()).CopyTo(atMost, run * Run);
            }
        }

        var below = Vector256.Create(1 - tolerance);
        ref var higher = ref MemoryMarshal.GetArrayDataReference(atLeast);
        nuint cell = 0;
        foreach (var start in starts)
        {
            var least = Vector256.LoadUnsafe(ref seen, cell) * below;
            var isHigher = Vector256.GreaterThanOrEqual(Vector256.LoadUnsafe(ref drawn, (nuint)start), least);
            (Vector256.LoadUnsafe(ref higher, cell) - isHigher.AsInt32()).StoreUnsafe(ref higher, cell);
            Vector256<float>.Zero.StoreUnsafe(ref drawn, (nuint)start);
            cell += Run;
        }
    }

    private (float Min, float Max) Extremes(ReadOnlySpan<float> sums)
    {
        var (least, greatest) = (Vector256.Create(float.PositiveInfinity), Vector256<float>.Zero);
        for (var run = 0; run < runs; run++)
        {
            var (drawn, untested) = (Vector256.Create(sums[offsets[run]..]), Vector256.IsNaN(Vector256.Create(observed, run * Run)));
            least = Vector256.MinNative(least, Vector256.ConditionalSelect(untested, Vector256.Create(float.PositiveInfinity), drawn));
            greatest = Vector256.MaxNative(greatest, Vector256.AndNot(drawn, untested));
        }

        var (min, max) = (least[0], greatest[0]);
        for (var lane = 1; lane < Run; lane++)
        {
            (min, max) = (Math.Min(min, least[lane]), Math.Max(max, greatest[lane]));
        }

        return (min, max);
    }
}
