using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    /// <summary>512 MB: about 250,000 survey polygons at the default radius.</summary>
    public const int DefaultBudget = 128 << 20;

    private const int Margin = TileCanvas<float>.Margin;
    private const int CellByCell = -1;

    private readonly IReadOnlyList<WeightedFeature> features;
    private readonly (int Start, CellBox Box)[] stamps;
    private readonly CellBox spot;
    private readonly float[] values;

    public StampSet(IReadOnlyList<WeightedFeature> features, Kernel kernel, ParallelOptions parallel, int budget)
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
            else if (end + size > budget || size > (long)footprint.Cells.Length * kernel.Centred.Length)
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

        values = new float[end + Margin];
        TensorPrimitives.ConvertTruncating<double, float>(kernel.Centred, values.AsSpan(Margin));
        Parallel.For(0, stamps.Length, parallel, Fill);
    }

    /// <summary>How many more imprints than features a surface has.</summary>
    public long ExtraImprints { get; }

    /// <summary>Puts a feature, or a <see cref="Placement.Spot"/>, down on a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int feature, int column, int row, double weight, ImprintBins bins)
    {
        var (start, box) = feature == Placement.Spot ? (Margin, spot) : stamps[feature];
        if (start != CellByCell)
        {
            bins.Add(new(start, box.Move(column, row), (float)weight));
            return;
        }

        PlaceCells(features[feature].Footprint, column, row, weight, bins);
    }

    public void Paint(List<Imprint>? imprints, TileCanvas<float> canvas)
    {
        foreach (ref readonly var imprint in CollectionsMarshal.AsSpan(imprints))
        {
            canvas.Add(values, imprint.Start, imprint.Box, imprint.Weight);
        }
    }

    private void PlaceCells(Footprint footprint, int column, int row, double weight, ImprintBins bins)
    {
        foreach (var cell in footprint.Cells)
        {
            var box = spot.Move(column + cell.Column - footprint.Column, row + cell.Row - footprint.Row);
            bins.Add(new(Margin, box, (float)(weight * cell.Share)));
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
        foreach (var cell in footprint.Cells)
        {
            var around = spot.Move(cell.Column - footprint.Column - box.Left, cell.Row - footprint.Row - box.Top);
            for (var row = 0; row < around.Height; row++)
            {
                var sums = values.AsSpan(start + ((around.Top + row) * box.Width) + around.Left, around.Width);
                TensorPrimitives.MultiplyAdd<float>(values.AsSpan(Margin + (row * spot.Width), spot.Width), (float)cell.Share, sums, sums);
            }
        }
    }
}
