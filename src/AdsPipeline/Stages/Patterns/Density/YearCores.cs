using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Finds a year's patches, stores them for the hot-spot test, and writes their cores.</summary>
/// <param name="features">Those on the grid.</param>
/// <param name="placed">Where some of them are already known to lie.</param>
internal sealed class YearCores(
    int year, List<DamageFeature> features, Dictionary<DamageFeature, Footprint> placed,
    DensitySettings settings, Grid grid, Crs crs, Arena arena, UnitContext unit)
{
    private readonly Dictionary<DensityWeight, Dictionary<string, List<DrawnPatch>>> patchesBy = [];

    public void Write(IReadOnlyList<Agent> agents)
    {
        List<DamageCore> cores = [];
        foreach (var agent in agents)
        {
            YearPatches.Save(unit.PassingFile(YearPatches.FileOf(agent.Name)), Patches(settings.Weight));
            var footprint = Patches(DensityWeight.AreaHa);
            var basis = IsPointSurvey(agent) ? CoreBasis.Trees : CoreBasis.Footprint;
            var measured = basis == CoreBasis.Trees ? Patches(DensityWeight.Trees) : footprint;
            cores.AddRange(CoresOf(agent.Name, basis, measured, footprint));

            List<DrawnPatch> Patches(DensityWeight weight)
            {
                if (!patchesBy.TryGetValue(weight, out var byAgent))
                {
                    byAgent = PatchFinder.Find(features, placed, agents, weight, grid, unit.Parallel);
                    patchesBy[weight] = byAgent;
                }

                return byAgent[agent.Name];
            }
        }

        unit.Write(cores);
    }

    /// <summary>Counted points alone; or, where the user weighs by trees, more of them than polygons.</summary>
    private bool IsPointSurvey(Agent agent)
    {
        var points = features.Count(feature => feature.Kind != FeatureKind.Area && feature.Trees(agent) > 0);
        if (points == 0)
        {
            return false;
        }

        var polygons = features.Count(feature => feature.Kind == FeatureKind.Area && feature.Has(agent));
        return polygons == 0 || (settings.Weight == DensityWeight.Trees && points > polygons);
    }

    private List<DamageCore> CoresOf(string agent, CoreBasis basis, List<DrawnPatch> measured, List<DrawnPatch> footprint)
    {
        arena.TakeBack();
        var surface = DensityEstimator.Estimate(
            measured.ConvertAll(drawn => drawn.Patch.Feature), settings.KernelOf(settings.RadiusM),
            grid.Columns, grid.Rows, unit.Parallel, arena);
        var pieces = CellOutlines.Trace(grid, CoreCells.Of(surface));
        var densest = pieces.ConvertAll(piece => piece.Cells.MaxBy(cell => surface[cell % grid.Columns, cell / grid.Columns]));
        Label(surface, pieces);
        var held = WeightInside(measured, surface, pieces.Count);
        var footprintHa = basis == CoreBasis.Footprint ? held : WeightInside(footprint, surface, pieces.Count);
        var total = measured.Sum(drawn => drawn.Patch.Weight);
        var toDegrees = Reprojection.Between(crs, Crs.Wgs84);
        List<DamageCore> cores = [];
        foreach (var (index, piece) in pieces.Index().OrderByDescending(piece => held[piece.Index]))
        {
            var (x, y) = (grid.CentreX(densest[index] % grid.Columns), grid.CentreY(densest[index] / grid.Columns));
            var (longitude, latitude) = toDegrees.Apply(x, y);
            cores.Add(new(
                year, agent, cores.Count + 1, piece.Cells.Count * grid.CellHectares,
                footprint.Count > 0 ? footprintHa[index] : null, basis, Math.Min(1, held[index] / total),
                x, y, longitude, latitude, Wkb.Write(piece.Outline)));
        }

        return cores;
    }

    /// <summary>Overwrites each cell of a core with -1 less its piece's place, which no density is.</summary>
    private static void Label(Surface surface, List<CellPatch> pieces)
    {
        foreach (var (index, piece) in pieces.Index())
        {
            foreach (var cell in piece.Cells)
            {
                var (row, column) = Math.DivRem(cell, surface.Columns);
                surface.Tiles[surface.Tiling.TileOf(column, row)]![Tiling.OffsetOf(column, row)] = -1 - index;
            }
        }
    }

    private static double[] WeightInside(List<DrawnPatch> patches, Surface labels, int pieces)
    {
        var inside = new double[pieces];
        foreach (var (patch, _) in patches)
        {
            foreach (var (column, row, share) in patch.Footprint.CellsOrAnchor)
            {
                // A point's disc may overhang the grid.
                if ((uint)column < labels.Columns && (uint)row < labels.Rows && labels[column, row] is < 0 and var label)
                {
                    inside[(int)(-1 - label)] += patch.Weight * share;
                }
            }
        }

        return inside;
    }
}
