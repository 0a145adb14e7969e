using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Risk;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>One survey's infested trees, from which the next year's beetle pressure comes.</summary>
internal sealed class Infestation
{
    /// <summary>Trees in a cell whose damage has no count: enough to be the nearest infestation, too few to add to its size.</summary>
    private const double Trace = 1e-6;

    private readonly List<(Geometry Shape, double? Trees)> features;
    private readonly List<Polygon>? flown;
    private readonly Grid grid;

    public Infestation(SurveyYear survey, Agent agent, double? treesPerHa, Grid grid)
    {
        (this.grid, flown) = (grid, survey.Surveyed());
        var reach = grid.Extent;
        reach.ExpandBy(BeetlePressure.ReachMetres);
        var near = survey.Features(agent).FindAll(feature => reach.Intersects(feature.Geometry.EnvelopeInternal));
        features = [.. near.Select(feature => (feature.Geometry, Trees: feature.Trees(agent) ?? (treesPerHa * feature.AreaHa)))
            .Where(feature => feature.Trees != 0)];
        WithoutCount = near.Count(feature => feature.Trees(agent) is null);
    }

    public bool IsEmpty => features.Count == 0;

    public int WithoutCount { get; }

    public bool HasTraces => features.Exists(feature => feature.Trees is null);

    public double? Trees =>
        IsEmpty || features.Exists(feature => feature.Trees is not null) ? features.Sum(feature => feature.Trees) : null;

    /// <summary>Infestations beyond the block, and beyond the grid, count as far as they reach.</summary>
    public float[] Pressure(CellWindow block, double floor)
    {
        var margin = (int)Math.Ceiling(BeetlePressure.ReachMetres / grid.CellSize);
        var around = grid.Part(LayerWriter.Widened(block, margin));
        return LayerWriter.Trimmed(BeetlePressure.Surface(TreesIn(around), around.Columns, grid.CellSize, floor), block, margin);
    }

    /// <summary>Null where the surveyed areas are unknown.</summary>
    public float[]? FlownShare(CellWindow block) => flown is null ? null : new CellCoverage(grid.Part(block)).OfAll(flown);

    private float[] TreesIn(Grid part)
    {
        var (trees, coverage, box) = (new float[part.All.Count], new CellCoverage(part), part.Extent);
        foreach (var (shape, count) in features.Where(feature => box.Intersects(feature.Shape.EnvelopeInternal)))
        {
            if (shape is Point point)
            {
                var (column, row) = (part.ColumnOf(point.X), part.RowOf(point.Y));
                if (part.Contains(column, row))
                {
                    trees[part.All.IndexOf(column, row)] += (float)(count ?? Trace);
                }

                continue;
            }

            var inWholeCell = count * part.CellSize * part.CellSize / shape.Area ?? Trace;
            var shares = coverage.Of(shape, out var window);
            for (var cell = 0; cell < shares.Length; cell++)
            {
                var target = part.All.IndexOf(window.Column + (cell % window.Columns), window.Row + (cell / window.Columns));
                trees[target] += (float)(inWholeCell * shares[cell]);
            }
        }

        return trees;
    }
}
