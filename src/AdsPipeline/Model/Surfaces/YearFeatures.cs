using System.Runtime.InteropServices;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surfaces;

/// <summary>A year's features on a grid, with each agent's weights.</summary>
/// <param name="weights">NaN where the agent has no weight on the feature.</param>
internal sealed class YearFeatures(DamageFeature[] weighted, Footprint[] footprints, Dictionary<string, double[]> weights)
{
    /// <summary>Null if the feature is not the agent's, or has no such weight.</summary>
    public static double? WeightOf(DamageFeature feature, Agent agent, DensityWeight weight) =>
        weight == DensityWeight.Trees ? feature.Trees(agent) : feature.Has(agent) ? feature.AreaHa : null;

    /// <summary>Parsed afresh and dropped: carrying a year's vertices through garbage collections costs more than parsing twice.</summary>
    public static Geometry ShapeOf(DamageFeature feature) => Wkb.Read(feature.Observations[0].GeomWkb);

    /// <summary>The box around a polygon without holes, found without parsing it; null for any other feature.</summary>
    public static Envelope? BoxIfPlain(DamageFeature feature) => Wkb.BoxOfOneRing(feature.Observations[0].GeomWkb);

    /// <param name="grid">Must hold every feature.</param>
    public static YearFeatures Place(
        IReadOnlyList<DamageFeature> features, IEnumerable<Agent> agents, DensityWeight weight, Grid grid, ParallelOptions parallel)
    {
        var weighted = features.Where(feature => WeightOf(feature, Agent.All, weight) >= 0).ToArray();
        var footprints = new Footprint[weighted.Length];
        Parallel.For(0, weighted.Length, parallel, () => (Cover: new CellCoverage(grid), Cells: new List<CellShare>()), (index, _, own) =>
        {
            footprints[index] = FootprintOf(weighted[index], grid, own.Cover, own.Cells);
            return own;
        }, _ => { });
        return new(weighted, footprints, agents.ToDictionary(
            agent => agent.Name, agent => Array.ConvertAll(weighted, feature => WeightOf(feature, agent, weight) ?? double.NaN)));
    }

    /// <summary>Where each feature that has a weight lies.</summary>
    public Dictionary<DamageFeature, Footprint> Footprints() => weighted.Zip(footprints).ToDictionary();

    /// <summary>The agent's features that have a weight, which may be zero.</summary>
    public WeightedFeature[] Of(string agent) =>
    [
        .. footprints.Zip(weights[agent], (footprint, weight) => new WeightedFeature(footprint, weight))
            .Where(feature => !double.IsNaN(feature.Weight)),
    ];

    /// <param name="cells">Working space.</param>
    public static Footprint FootprintOf(Geometry shape, Grid grid, CellCoverage coverage, List<CellShare> cells)
    {
        if (shape is Point point)
        {
            return Footprint.Point((point.X - grid.West) / grid.CellSize, (grid.North - point.Y) / grid.CellSize);
        }

        // Part by part, because the box around a scattered multipolygon can be as large as the state.
        cells.Clear();
        for (var part = 0; part < shape.NumGeometries; part++)
        {
            AddCells(coverage.Of(shape.GetGeometryN(part), out var window), window, cells);
        }

        // A sliver too thin to measure keeps its weight, in the cell of a vertex.
        return Footprint.Area(cells.Count > 0
            ? CollectionsMarshal.AsSpan(cells)
            : [new(grid.ColumnOf(shape.Coordinate.X), grid.RowOf(shape.Coordinate.Y), 1)]);
    }

    /// <summary>Nearly every feature is one ring, which need not be parsed.</summary>
    private static Footprint FootprintOf(DamageFeature feature, Grid grid, CellCoverage coverage, List<CellShare> cells)
    {
        cells.Clear();
        if (BoxIfPlain(feature) is { } box)
        {
            AddCells(coverage.Of(Wkb.OrdinatesOfOneRing(feature.Observations[0].GeomWkb), box, out var window), window, cells);
        }

        return cells.Count > 0 ? Footprint.Area(CollectionsMarshal.AsSpan(cells)) : FootprintOf(ShapeOf(feature), grid, coverage, cells);
    }

    private static void AddCells(ReadOnlySpan<double> shares, CellWindow window, List<CellShare> cells)
    {
        for (var index = 0; index < shares.Length; index++)
        {
            if (shares[index] > 0)
            {
                cells.Add(new(window.Column + (index % window.Columns), window.Row + (index / window.Columns), shares[index]));
            }
        }
    }
}
