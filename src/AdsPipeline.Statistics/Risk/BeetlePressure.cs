namespace AdsPipeline.Statistics.Risk;

/// <summary>
/// Beetle pressure on a grid, from the number and nearness of infested trees: Nelson and Boots (2007), tables 5 and 6.
/// Distances run between cell centres, and the time is linear in the cells.
/// </summary>
public static class BeetlePressure
{
    /// <summary>No infestation further away than this, in metres, affects a cell: every line of table 6 has reached zero.</summary>
    internal const double ReachMetres = 5000;

    private const double NearbyMetres = 3000;
    private const double PublishedCellMetres = 200;

    /// <param name="infestedTrees">Trees in each cell, row by row.</param>
    /// <param name="floor">The least pressure. Table 6 turns negative near 4.7 km, yet every susceptible stand has some risk.</param>
    /// <returns>Pressure from <paramref name="floor"/> to 1 in each cell.</returns>
    public static float[] Surface(ReadOnlySpan<float> infestedTrees, int columns, double cellMetres, double floor)
    {
        Validate(infestedTrees, columns, cellMetres, floor);
        var pressure = new float[infestedTrees.Length];
        var nearest = new DistanceTransform(infestedTrees, columns);
        var nearby = new DiscSums(columns, infestedTrees.Length / columns, NearbyMetres / cellMetres);
        var reachSquared = Math.Pow(ReachMetres / cellMetres, 2);
        // Table 5 counts trees in a cell of 4 ha; other cells are judged at the same trees per hectare.
        var toPublishedCell = Math.Pow(PublishedCellMetres / cellMetres, 2);
        Array.Fill(pressure, (float)floor);
        for (var row = 0; row < infestedTrees.Length / columns; row++)
        {
            var squaredCells = nearest.SquaredDistances(row);
            var withinDisc = nearby.Row(infestedTrees, row);
            for (var column = 0; column < columns; column++)
            {
                if (squaredCells[column] < reachSquared)
                {
                    var inside = infestedTrees[row * columns + column];
                    var distance = Math.Sqrt(squaredCells[column]) * cellMetres;
                    var unbounded = At(inside * toPublishedCell, withinDisc[column] - inside, distance);
                    pressure[row * columns + column] = (float)Math.Clamp(unbounded, floor, 1);
                }
            }
        }

        return pressure;
    }

    /// <summary>Table 6 for the size of infestation that table 5 gives, before it is bounded.</summary>
    internal static double At(double treesInside, double treesNearby, double nearestMetres) => (treesInside, treesNearby) switch
    {
        ( > 25, _) or (_, > 9000) => 1.003 - 0.209 * nearestMetres / 1000,
        ( >= 2.5, _) or (_, >= 900) => 0.803 - 0.163 * nearestMetres / 1000,
        _ => 0.582 - 0.123 * nearestMetres / 1000,
    };

    private static void Validate(ReadOnlySpan<float> infestedTrees, int columns, double cellMetres, double floor)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        if (infestedTrees.Length % columns != 0)
        {
            throw new ArgumentException($"{infestedTrees.Length} cells do not fill rows of {columns}.", nameof(infestedTrees));
        }

        if (!(cellMetres > 0 && double.IsFinite(cellMetres)))
        {
            throw new ArgumentOutOfRangeException(nameof(cellMetres), cellMetres, "Must be a length above zero.");
        }

        if (floor is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(floor), floor, "Must be from 0 to 1.");
        }

        foreach (var trees in infestedTrees)
        {
            if (trees is not (>= 0 and <= float.MaxValue))
            {
                throw new ArgumentException("Tree counts must be finite and not negative.", nameof(infestedTrees));
            }
        }
    }
}
