using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>The part of a stamp that lies on the lattice, in rows of whole vectors.</summary>
/// <param name="Source">Where its values start.</param>
/// <param name="Target">Where it starts on a canvas.</param>
/// <param name="Anchor">Its patch's block; -1 off the lattice.</param>
internal readonly record struct PlacedStamp(int Patch, int Anchor, int Source, int SourceStride, int Target, int Width, int Rows);

/// <summary>
/// The density around each patch, on blocks. Rows are padded with zeros to whole vectors, and what
/// overhangs the lattice falls in its spare columns, so painting needs no masks. Immutable.
/// </summary>
internal sealed class BlockStamps
{
    /// <summary>A canvas holds this many values before the first block's.</summary>
    public const int Lead = Lanes;

    public const int Lanes = BlockLattice.SpareColumns;

    /// <summary>Of a small patch's stamp.</summary>
    public const int UsualRows = 6;

    private readonly Tiling blocks;
    private readonly (int Start, CellBox Box)[] stamps;
    private readonly float[] values;

    public BlockStamps(WeightedFeature[] patches, BlockLattice lattice, Arena arena)
    {
        blocks = lattice.Blocks;
        stamps = new (int, CellBox)[patches.Length];
        var end = 0;
        for (var patch = 0; patch < patches.Length; patch++)
        {
            var footprint = patches[patch].Footprint;
            var box = footprint.Bounds().Move(-footprint.Column, -footprint.Row).Grow(lattice.Kernel.Reach);
            stamps[patch] = (end, box with { Width = (box.Width + Lanes - 1) & -Lanes });
            end = checked(end + (stamps[patch].Box.Width * box.Height));
        }

        values = arena.TakeCleared<float>(end);
        for (var patch = 0; patch < patches.Length; patch++)
        {
            Fill(patches[patch], stamps[patch].Start, stamps[patch].Box, lattice.Kernel);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlacedStamp Place(int patch, int anchor, int column, int row)
    {
        var (start, box) = stamps[patch];
        var left = column + box.Left;
        var top = row + box.Top;
        var cutLeft = Math.Max(0, -left) & -Lanes;
        var cutTop = Math.Max(0, -top);
        var width = Math.Min(box.Width, blocks.Columns - BlockLattice.SpareColumns - left) - cutLeft;
        var rows = Math.Min(box.Height, blocks.Rows - top) - cutTop;
        var target = Lead + ((top + cutTop) * blocks.Columns) + left + cutLeft;
        return new(patch, anchor, start + (cutTop * box.Width) + cutLeft, box.Width, target, width, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Paint(ReadOnlySpan<PlacedStamp> placed, float[] canvas)
    {
        var stride = blocks.Columns;
        var all = values;
        for (var patch = 0; patch < placed.Length; patch++)
        {
            var stamp = placed[patch];
            Fetch(placed[Math.Min(patch + BlockPatches.FetchedAhead, placed.Length - 1)], canvas);
            for (var column = 0; column < stamp.Width; column += Lanes)
            {
                var source = stamp.Source + column;
                var target = stamp.Target + column;
                for (var row = 0; row < stamp.Rows; row++, source += stamp.SourceStride, target += stride)
                {
                    var sums = canvas.AsSpan(target, Lanes);
                    (Vector256.Create<float>(sums) + Vector256.Create(all, source)).CopyTo(sums);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Erase(ReadOnlySpan<PlacedStamp> placed, float[] canvas)
    {
        var stride = blocks.Columns;
        foreach (var stamp in placed)
        {
            for (var column = 0; column < stamp.Width; column += Lanes)
            {
                for (int row = 0, target = stamp.Target + column; row < stamp.Rows; row++, target += stride)
                {
                    Vector256<float>.Zero.CopyTo(canvas, target);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch(in PlacedStamp stamp, float[] canvas)
    {
        const int InACacheLine = 16;
        for (var row = 0; row < UsualRows; row++)
        {
            Prefetch.At(canvas, stamp.Target + (row * blocks.Columns) + (Lanes / 2));
            Prefetch.At(values, stamp.Source + (row / 2 * InACacheLine));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(WeightedFeature patch, int start, CellBox box, Kernel kernel)
    {
        var (footprint, weight) = patch;
        foreach (var (column, row, share) in footprint.CellsOrAnchor)
        {
            var left = column - footprint.Column - kernel.Reach - box.Left;
            var top = row - footprint.Row - kernel.Reach - box.Top;
            for (var down = 0; down < kernel.Width; down++)
            {
                var sums = values.AsSpan(start + ((top + down) * box.Width) + left, kernel.Width);
                var taps = kernel.Centred.AsSpan(down * kernel.Width, kernel.Width);
                for (var across = 0; across < sums.Length; across++)
                {
                    sums[across] += (float)(weight * share * taps[across]);
                }
            }
        }
    }
}
