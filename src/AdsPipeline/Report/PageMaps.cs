using AdsPipeline.Engine.Units;
using AdsPipeline.Report.Maps;

namespace AdsPipeline.Report;

/// <param name="Name">That of its work unit, by which the page's scripts find it.</param>
internal sealed record PageMap(string Name, string Path);

/// <summary>The map files that go into the page, in two parts so that the first map need not wait for every year.</summary>
internal sealed record PageMaps(List<PageMap> First, List<PageMap> Later)
{
    /// <summary>The limit of 25 MB, less what the scripts, styles and provenance take.</summary>
    private const long MostBytes = 22_000_000;

    /// <param name="dataBytes">What the page's tables take.</param>
    public static PageMaps Of(IReadOnlyList<UnitResult> units, int latestYear, long dataBytes)
    {
        var fixedSize = units.Where(unit => unit.Manifest.Files.ContainsKey(MapFile.Name)).ToList();
        var room = MostBytes - dataBytes - fixedSize.Sum(unit => unit.Manifest.Files[MapFile.Name].Bytes);
        var damage = units.Where(DamageMaps.IsOne).ToList();
        var files = DamageMaps.Choose(damage, room);
        var maps = fixedSize.Concat(damage).ToLookup(
            unit => unit.Year is not { } year || year >= latestYear,
            unit => new PageMap(unit.Name, unit.File(files.GetValueOrDefault(unit.Name, MapFile.Name))!));
        return new([.. maps[true]], [.. maps[false]]);
    }
}
