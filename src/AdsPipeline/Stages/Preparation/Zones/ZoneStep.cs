using System.Runtime.InteropServices;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Zones;

/// <summary>An agent's damage in a zone that has some.</summary>
/// <param name="Areas">In square metres.</param>
/// <param name="Trees">NaN if none of it has a count.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct DamagedZone(int Zone, Measures Areas, double Trees);

/// <summary>One year measured in the zones of every layer.</summary>
/// <param name="SurveyedShares">For each zone; empty where surveyed areas are unknown.</param>
/// <param name="ByAgent">In the configuration's order.</param>
internal sealed record ZoneStep(double[] SurveyedShares, DamagedZone[][] ByAgent)
{
    /// <param name="flown">Null if it is unknown.</param>
    public static ZoneStep Measure(UnitContext unit, PolygonZones zones, DamageShapes damage, List<YearShapes> earlier, List<Polygon>? flown)
    {
        var step = new HistoryStep(damage, earlier.ConvertAll(before => before.Path), unit.Parallel) { IsWanted = zones.MayReach };
        var areas = step.Measure([.. damage.AgentGroups], zones);
        var shares = FeatureShares(zones, damage.Shapes);
        DamagedZone[][] byAgent = [.. damage.Agents.Zip(areas, (agent, sums) => Combine(sums.ByZone, agent, shares))];
        double[] surveyed = flown is null
            ? []
            : [.. zones.Footprint(flown).ByZone.Zip(zones.Outlines, (area, zone) => Share(area, zone.Area))];
        return new(surveyed, byAgent);
    }

    /// <summary>Rounding must not make a whole look like a part.</summary>
    public static double Share(double part, double whole) => part / whole > 1 - 1e-7 ? 1 : part / whole;

    public static ZoneStep Read(string path)
    {
        using var file = File.OpenRead(path);
        var surveyed = file.ReadArray<double>();
        var byAgent = new List<DamagedZone[]>();
        while (file.Position < file.Length)
        {
            byAgent.Add(file.ReadArray<DamagedZone>());
        }

        return new(surveyed, [.. byAgent]);
    }

    public void Write(string path)
    {
        using var file = File.Create(path);
        file.WriteArray(SurveyedShares);
        foreach (var damaged in ByAgent)
        {
            file.WriteArray(damaged);
        }
    }

    /// <summary>For each feature, the share of it in each zone that it reaches.</summary>
    private static (int Zone, double Share)[][] FeatureShares(PolygonZones zones, ShapeSet shapes)
    {
        var shares = new (int Zone, double Share)[shapes.Count][];
        var outline = new Outline();
        var parts = new List<(int Zone, Measures Areas)>();
        for (var shape = 0; shape < shapes.Count; shape++)
        {
            var box = shapes.Boxes[shape];
            if (!zones.MayReach(box))
            {
                shares[shape] = [];
            }
            else if (shapes.HasArea(shape))
            {
                outline.Trace(shapes, shape);
                zones.Split(outline, parts);
                var whole = outline.Total().Footprint;
                shares[shape] = [.. parts.Select(part => (part.Zone, Share(part.Areas.Footprint, whole)))];
            }
            else
            {
                shares[shape] = [.. zones.Holding(box.West, box.South).Select(zone => (zone, 1.0))];
            }
        }

        return shares;
    }

    private static DamagedZone[] Combine(Measures[] areas, AgentPatches agent, (int Zone, double Share)[][] shares)
    {
        var trees = new double?[areas.Length];
        var isReached = new bool[areas.Length];
        foreach (var (patch, count) in agent.Patches.Zip(agent.Trees))
        {
            foreach (var (zone, share) in shares[patch.Shape])
            {
                isReached[zone] = true;
                trees[zone] = double.IsNaN(count) ? trees[zone] : (trees[zone] ?? 0) + (count * share);
            }
        }

        return
        [
            .. Enumerable.Range(0, areas.Length)
                .Where(zone => isReached[zone] || areas[zone].Footprint > 0)
                .Select(zone => new DamagedZone(zone, areas[zone], trees[zone] ?? double.NaN)),
        ];
    }
}
