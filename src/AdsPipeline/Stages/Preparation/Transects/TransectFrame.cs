using AdsPipeline.Engine;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>Decides which strips are in the frame, and divides it into strata and regions.</summary>
internal static class TransectFrame
{
    public const string IdsValue = "frame_ids";

    private static readonly string[] Thirds = ["south", "central", "north"], ThirdsOfMeridians = ["west", "central", "east"];

    /// <summary>The group, from 0, of a rank: group j of G holds ranks floor(jN/G) to floor((j+1)N/G) - 1.</summary>
    public static int GroupOf(int rank, int count, int groups) => (int)((((rank + 1L) * groups) - 1) / count);

    public static string ThirdOf(int rank, int count, StudyFrame frame) =>
        (frame.Facts.Layout?.Bearing == 0 ? ThirdsOfMeridians : Thirds)[GroupOf(rank, count, Thirds.Length)];

    public static void Write(UnitContext unit, StudyFrame frame, ForestMask? forest, int strata, SourceFile? regions)
    {
        var (strips, forestAreas) = (frame.Strips.Outlines, forest?.StripAreas);
        var inFrame = Enumerable.Range(0, strips.Count).Where(strip => forestAreas is null || forestAreas[strip] > 0).ToList();
        unit.Set(IdsValue, inFrame.Select(strip => strip + 1));
        unit.Write(strips.Select((outline, strip) =>
        {
            var rank = inFrame.BinarySearch(strip);
            int? stratum = rank < 0 ? null : 1 + GroupOf(rank, inFrame.Count, Math.Min(strata, inFrame.Count));
            var metres = frame.Facts.Layout?.LengthM ?? new MinimumBoundingCircle(outline).GetMaximumDiameter().Length;
            return new Transect(
                strip + 1, Hectares(outline.Area), Hectares(forestAreas?[strip]), rank >= 0, stratum, metres / 1000, Wkb.Write(outline));
        }));

        var named = regions is null
            ? inFrame.Select((strip, rank) => (Name: ThirdOf(rank, inFrame.Count, frame), Shape: strips[strip]))
            : OwnRegions(unit, frame, regions);
        unit.Write(named.GroupBy(part => part.Name, part => part.Shape)
            .Select(region => (region.Key, Shape: Dissolve.Union([.. region])))
            .Select(region => new Region(region.Key, Hectares(region.Shape.Area), Wkb.Write(region.Shape))));
    }

    private static double Hectares(double squareMetres) => squareMetres / Units.SquareMetresPerHectare;

    private static double? Hectares(double? squareMetres) => squareMetres / Units.SquareMetresPerHectare;

    private static List<(string Name, Geometry Shape)> OwnRegions(UnitContext unit, StudyFrame frame, SourceFile file)
    {
        var field = ((RegionSettings)file.Settings).NameField;
        using var source = unit.Open(file);
        var polygons = source.Polygons(frame.Crs, [[field]]);
        return polygons.TrueForAll(polygon => polygon.Values[0] is null)
            ? throw new InputException(
                $"{file.Name}: no field '{field}' names the regions. Set regions.name_field. "
                + $"{Names.Suggest(field, source.Layers().SelectMany(found => found.Layer.Fields))}")
            : [.. polygons.Select(polygon => ($"{polygon.Values[0] ?? "unnamed"}", polygon.Shape))];
    }
}
