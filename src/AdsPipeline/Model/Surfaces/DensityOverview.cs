using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Model.Surfaces;

/// <summary>A small picture of a density surface. It is taken while the surface is in memory, so the report need not read rasters.</summary>
internal static class DensityOverview
{
    /// <param name="fine">The surface's own grid.</param>
    /// <param name="coarse">From <see cref="DisplayGrid.Around"/>.</param>
    public static void Save(UnitContext unit, string agent, Surface surface, Grid fine, Grid coarse)
    {
        if (MapLayer.OfPositive("density", agent, coarse, BlockMean.OfSurface(surface, fine, coarse)) is { } layer)
        {
            File.WriteAllText(unit.File(FileOf(agent)), Json.Write(layer));
        }
    }

    /// <summary>Null where the agent has no density.</summary>
    /// <param name="year">A unit of the density stage.</param>
    public static MapLayer? Load(UnitResult year, string agent) =>
        year.File(FileOf(agent)) is { } path ? Json.Read<MapLayer>(File.ReadAllText(path)) : null;

    private static string FileOf(string agent) => $"overviews/{Names.ForFile(agent)}.json";
}
