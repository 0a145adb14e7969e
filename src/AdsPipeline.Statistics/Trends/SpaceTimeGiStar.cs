using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Trends;

/// <summary>What one survey found in a cell and the cells around it.</summary>
/// <param name="Cells">Those that are present.</param>
/// <param name="IsPresent">Whether the middle one is.</param>
internal readonly record struct Neighbourhood(double Sum, int Cells, bool IsPresent)
{
    /// <param name="values">Row by row. NaN is absent, which is not zero.</param>
    /// <param name="cell">At least <paramref name="reach"/> cells from every edge.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Neighbourhood Around(int cell, ReadOnlySpan<float> values, int columns, int reach)
    {
        var sum = 0.0;
        var present = 0;
        for (var down = -reach; down <= reach; down++)
        {
            foreach (var value in values.Slice(cell + (down * columns) - reach, (2 * reach) + 1))
            {
                if (!float.IsNaN(value))
                {
                    sum += value;
                    present++;
                }
            }
        }

        return new(sum, present, !float.IsNaN(values[cell]));
    }
}

/// <summary>
/// Getis and Ord's Gi* on a stack of surveys, with binary weights. A cell's neighbours are itself
/// and the cells around it, in its own survey and the one before. The mean and variance are those
/// of the whole stack. Immutable.
/// </summary>
internal sealed class SpaceTimeGiStar
{
    private readonly double mean;

    // Of the sum over each number of neighbours.
    private readonly double[] deviations;

    /// <param name="reach">How many cells to each side are neighbours.</param>
    public SpaceTimeGiStar(StackMoments stack, int reach)
    {
        mean = stack.Mean;
        var side = (2 * reach) + 1;
        deviations = new double[(2 * side * side) + 1];
        for (var neighbours = 1; neighbours < Math.Min(deviations.Length, stack.Count) && stack.Varies; neighbours++)
        {
            deviations[neighbours] = Math.Sqrt(stack.Variance * neighbours * (stack.Count - neighbours) / (stack.Count - 1));
        }
    }

    /// <summary>A cell's standard score in a survey. Null where it is absent, or nothing varies.</summary>
    /// <param name="before">The default for the first survey.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Score(Neighbourhood now, Neighbourhood before)
    {
        var neighbours = now.Cells + before.Cells;
        return now.IsPresent && deviations[neighbours] > 0
            ? (now.Sum + before.Sum - (neighbours * mean)) / deviations[neighbours]
            : null;
    }
}
