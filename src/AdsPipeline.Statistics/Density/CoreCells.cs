using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// The fewest cells that hold half of a surface: its densest. A histogram narrows the cut-off
/// to a few cells, so the surface is never sorted.
/// </summary>
internal static class CoreCells
{
    public const double Share = 0.5;

    // Inside a polygon wider than the kernel the surface is level, and only rounding, which
    // depends on how the polygon was drawn, tells its cells apart.
    private const double LevelWithin = 1e-4;

    // The leading bits of a positive float rise with its value: 16 bins to each doubling.
    private const int BinShift = 19;
    private const int Bins = 1 << (31 - BinShift);

    /// <summary>Cells counted row by row, in no particular order. None if the surface is empty.</summary>
    public static List<int> Of(Surface surface)
    {
        var sums = SumByBin(surface);
        var wanted = sums.Sum() * Share;
        if (wanted <= 0)
        {
            return [];
        }

        var bin = BinOfCutOff(sums, wanted);
        var surelyIn = LeastOf(bin + 1) * (1 + LevelWithin);
        var core = new List<int>();
        var doubtful = new List<Cell>();
        foreach (var cell in CellsFrom(surface, (float)(LeastOf(bin) * (1 - LevelWithin))))
        {
            if (cell.Value > surelyIn)
            {
                core.Add(cell.Index);
                wanted -= cell.Value;
            }
            else
            {
                doubtful.Add(cell);
            }
        }

        foreach (var cell in BestFirst(doubtful, wanted, surface))
        {
            if (wanted <= 0)
            {
                break;
            }

            core.Add(cell.Index);
            wanted -= cell.Value;
        }

        return core;
    }

    private static double LeastOf(int bin) => BitConverter.Int32BitsToSingle(bin << BinShift);

    private static int BinOfCutOff(double[] sums, double wanted)
    {
        var bin = Bins - 1;
        for (var held = sums[bin]; held < wanted; held += sums[bin])
        {
            bin--;
        }

        return bin;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] SumByBin(Surface surface)
    {
        var sums = new double[Bins];
        foreach (var tile in surface.Tiles.OfType<float[]>())
        {
            for (var first = 0; first < Tiling.Cells; first += Vector256<float>.Count)
            {
                if (Vector256.Create(tile, first) == Vector256<float>.Zero)
                {
                    continue;
                }

                foreach (var value in tile.AsSpan(first, Vector256<float>.Count))
                {
                    sums[BitConverter.SingleToInt32Bits(value) >> BinShift] += value;
                }
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Cell> CellsFrom(Surface surface, float least)
    {
        var cells = new List<Cell>();
        for (var tile = 0; tile < surface.Tiles.Length; tile++)
        {
            if (surface.Tiles[tile] is not { } values)
            {
                continue;
            }

            var box = surface.Tiling.Box(tile);
            foreach (var offset in new OffsetsAbove(values, least))
            {
                cells.Add(new(surface.Tiling.CellAt(box, offset), values[offset]));
            }
        }

        return cells;
    }

    /// <summary>The densest first; of those level with the cut-off, the farthest from lower ground.</summary>
    private static IEnumerable<Cell> BestFirst(List<Cell> cells, double wanted, Surface surface)
    {
        Cell[] densestFirst = [.. cells.OrderByDescending(cell => cell.Value)];
        double cutOff = 0;
        for (var next = 0; next < densestFirst.Length && wanted > 0; next++)
        {
            cutOff = densestFirst[next].Value;
            wanted -= cutOff;
        }

        var low = cutOff * (1 - LevelWithin);
        var high = cutOff * (1 + LevelWithin);
        var level = cells.FindAll(cell => cell.Value >= low && cell.Value <= high);
        var depths = Depths(level, low, surface);
        return densestFirst.TakeWhile(cell => cell.Value > high)
            .Concat(level.OrderByDescending(cell => depths[cell.Index]).ThenBy(cell => cell.Index))
            .Concat(densestFirst.SkipWhile(cell => cell.Value >= low));
    }

    private static Dictionary<int, int> Depths(List<Cell> level, double low, Surface surface)
    {
        const int Unreached = int.MaxValue;
        var columns = surface.Columns;
        var depths = level.ToDictionary(cell => cell.Index, _ => Unreached);
        var rim = new Queue<int>(level.Select(cell => cell.Index).Where(IsOnRim));
        foreach (var cell in rim)
        {
            depths[cell] = 0;
        }

        while (rim.TryDequeue(out var cell))
        {
            foreach (var next in surface.Tiling.Beside(cell))
            {
                if (depths.GetValueOrDefault(next) == Unreached)
                {
                    depths[next] = depths[cell] + 1;
                    rim.Enqueue(next);
                }
            }
        }

        return depths;

        bool IsOnRim(int cell) =>
            surface.Tiling.Beside(cell).Any(next => surface[next % columns, next / columns] < low);
    }

    private readonly record struct Cell(int Index, float Value);
}
