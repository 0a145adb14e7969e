using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Says in constant time whether a rectangle comes near a cell that is compared: a summed-area table of 16 by 16 blocks.</summary>
internal sealed class WantedBlocks
{
    private const int Shift = 4;

    private readonly int stride;
    private readonly int[] sums;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WantedBlocks(Tiling tiling, TileTally?[] tallies)
    {
        stride = (tiling.Columns >> Shift) + 2;
        sums = new int[stride * ((tiling.Rows >> Shift) + 2)];
        for (var tile = 0; tile < tallies.Length; tile++)
        {
            var box = tiling.Box(tile);
            foreach (var offset in tallies[tile] is { } tally ? tally.Offsets : [])
            {
                var column = box.Left + (offset % Tiling.Size);
                var row = box.Top + (offset / Tiling.Size);
                sums[(((row >> Shift) + 1) * stride) + (column >> Shift) + 1] = 1;
            }
        }

        for (var start = stride; start < sums.Length; start += stride)
        {
            for (int index = start, inRow = 0; index < start + stride; index++)
            {
                inRow += sums[index];
                sums[index] = inRow + sums[index - stride];
            }
        }
    }

    /// <summary>Asks for what <see cref="Meets"/> will read. The box may lie anywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(CellBox box)
    {
        var left = box.Left >> Shift;
        Prefetch.At(sums, ((box.Top >> Shift) * stride) + left);
        Prefetch.At(sums, ((((box.Bottom - 1) >> Shift) + 1) * stride) + left);
    }

    /// <param name="box">On the grid, and not empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(CellBox box)
    {
        int left = box.Left >> Shift, right = ((box.Right - 1) >> Shift) + 1;
        int top = (box.Top >> Shift) * stride, bottom = (((box.Bottom - 1) >> Shift) + 1) * stride;
        return sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left] > 0;
    }
}
