using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Report.Maps;

/// <summary>The share of each square that each agent's features cover. Overlaps count twice, as in mapped_ha.</summary>
internal static class DamageCover
{
    /// <summary>Marks the square of a point that has no area.</summary>
    private const float Trace = 1e-9f;

    public static float[][] Of(IEnumerable<DamageFeature> features, IReadOnlyList<Agent> agents, Grid grid)
    {
        var shares = agents.Select(_ => new float[grid.All.Count]).ToArray();
        var (coverage, own) = (new CellCoverage(grid), new List<float[]>());
        foreach (var feature in features)
        {
            own.Clear();
            own.AddRange(shares.Where((_, agent) => feature.Has(agents[agent])));
            if (feature.Footprint is { } shape)
            {
                // Part by part, because the box around a scattered multipolygon can be as large as the state.
                for (var part = 0; part < shape.NumGeometries; part++)
                {
                    Add(own, grid, coverage.Of(shape.GetGeometryN(part), out var window), window);
                }
            }
            else if (grid.WindowOf(feature.Geometry.EnvelopeInternal) is { IsEmpty: false } square)
            {
                Add(own, grid, [Trace], square);
            }
        }

        return shares;
    }

    private static void Add(List<float[]> targets, Grid grid, ReadOnlySpan<double> covered, CellWindow window)
    {
        for (var index = 0; index < covered.Length; index++)
        {
            var square = grid.All.IndexOf(window.Column + (index % window.Columns), window.Row + (index / window.Columns));
            foreach (var target in targets)
            {
                target[square] += (float)covered[index];
            }
        }
    }
}
