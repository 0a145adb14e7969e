using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>A stamp put down on the grid: where its values start, the cells that it covers, and what multiplies it.</summary>
internal readonly record struct Imprint(int Start, CellBox Box, float Weight);

/// <summary>
/// The density around each feature at unit weight, computed once, so that moving the feature costs one rectangle of additions.
/// Features move by whole cells, and a point counts at its cell's centre. Areas whose stamps would exceed the memory budget
/// are drawn cell by cell from the kernel's own stamp, which is slower and gives the same surface. Thread-safe.
/// </summary>
internal sealed class StampSet
{
    /// <summary>256 MB: about 100,000 survey polygons at the default radius.</summary>
    public const int DefaultBudget = 64 << 20;

    private const int Margin = TileCanvas<float>.Margin;
    private const int CellByCell = -1;

    private readonly IReadOnlyList<WeightedFeature> features;
    private readonly (int Start, CellBox Box)[] stamps;
    private readonly CellBox spot;
    private readonly float[] values;

    public StampSet(IReadOnlyList<WeightedFeature> features, Kernel kernel, ParallelOptions parallel, Arena arena, int budget)
    {
        this.features = features;
        spot = new CellBox(0, 0, 1, 1).Grow(kernel.Reach);
        stamps = new (int, CellBox)[features.Count];
        long end = Margin + kernel.Centred.Length;
        for (var feature = 0; feature < stamps.Length; feature++)
        {
            var footprint = features[feature].Footprint;
            var box = footprint.Bounds().Move(-footprint.Column, -footprint.Row).Grow(kernel.Reach);
            var size = (long)box.Width * box.Height;
            if (box == spot)
            {
                stamps[feature] = (Margin, spot);
            }
            else if (end + size + Margin > budget || size > (long)footprint.Cells.Length * kernel.Centred.Length)
            {
                stamps[feature] = (CellByCell, box);
                ExtraImprints += footprint.Cells.Length - 1;
            }
            else
            {
                stamps[feature] = ((int)end, box);
                end += size;
            }
        }

        values = arena.TakeCleared<float>((int)end + Margin);
        TensorPrimitives.ConvertTruncating<double, float>(kernel.Centred, values.AsSpan(Margin));
        Parallel.For(0, stamps.Length, parallel, Fill);
    }

    /// <summary>How many more imprints than features a surface has.</summary>
    public long ExtraImprints { get; }

    /// <summary>Puts a feature, or a <see cref="Placement.Spot"/>, down on a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int feature, int column, int row, double weight, List<Imprint> imprints)
    {
        var (start, box) = feature == Placement.Spot ? (Margin, spot) : stamps[feature];
        if (start != CellByCell)
        {
            imprints.Add(new(start, box.Move(column, row), (float)weight));
            return;
        }

        PlaceCells(features[feature].Footprint, column, row, weight, imprints);
    }

    /// <param name="following">Those that will be painted next on this tile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Paint(ReadOnlySpan<Imprint> imprints, TileCanvas<float> canvas, ReadOnlySpan<Imprint> following = default)
    {
        // A year's stamps are larger than the cache and are used in random order.
        const int FetchedAhead = 3;
        for (var index = 0; index < imprints.Length; index++)
        {
            var (start, box, weight) = imprints[index];
            var beyond = index + FetchedAhead - imprints.Length;
            ref readonly var upcoming = ref beyond < 0 ? ref imprints[index + FetchedAhead]
                : ref beyond < following.Length ? ref following[beyond] : ref imprints[index];
            canvas.Add(values, start, box, weight, canvas.RowsHere(values, upcoming.Start, upcoming.Box));
        }
    }

    private void PlaceCells(Footprint footprint, int column, int row, double weight, List<Imprint> imprints)
    {
        foreach (var cell in footprint.Cells)
        {
            var box = spot.Move(column + cell.Column - footprint.Column, row + cell.Row - footprint.Row);
            imprints.Add(new(Margin, box, (float)(weight * cell.Share)));
        }
    }

    private void Fill(int feature)
    {
        var (start, box) = stamps[feature];
        if (start is Margin or CellByCell)
        {
            return;
        }

        var footprint = features[feature].Footprint;
        var kernel = values.AsSpan(Margin, spot.Width * spot.Height);
        foreach (var cell in footprint.Cells)
        {
            var around = spot.Move(cell.Column - footprint.Column - box.Left, cell.Row - footprint.Row - box.Top);
            AddKernel(kernel, spot.Width, (float)cell.Share, values.AsSpan(start + (around.Top * box.Width) + around.Left), box.Width);
        }
    }

    /// <summary>The last vector of a row is moved back to end with it, since the next stamp is another thread's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddKernel(ReadOnlySpan<float> kernel, int width, float share, Span<float> stamp, int stride)
    {
        var lanes = Vector256<float>.Count;
        for (var done = 0; done < width && width >= lanes; done += lanes)
        {
            var column = Math.Min(done, width - lanes);
            var isNew = Vector256.GreaterThanOrEqual(Vector256<float>.Indices, Vector256.Create((float)(done - column)));
            var shares = Vector256.Create(share) & isNew;
            for (var row = 0; row < width; row++)
            {
                var sums = stamp.Slice((row * stride) + column, lanes);
                (Vector256.Create<float>(sums) + (Vector256.Create(kernel.Slice((row * width) + column, lanes)) * shares)).CopyTo(sums);
            }
        }

        for (var cell = 0; cell < kernel.Length && width < lanes; cell++)
        {
            stamp[(cell / width * stride) + (cell % width)] += kernel[cell] * share;
        }
    }
}
