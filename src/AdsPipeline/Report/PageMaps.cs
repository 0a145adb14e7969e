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
        var files = OfFixedSize(units).Select(unit => (Unit: unit, Path: unit.File(MapFile.Name)!))
            .Concat(DamageMaps.Files(units, RoomForDamage(units, dataBytes)));
        var maps = files.ToLookup(
            file => file.Unit.Year is not { } year || year >= latestYear,
            file => new PageMap(file.Unit.Name, file.Path));
        return new([.. maps[true]], [.. maps[false]]);
    }

    /// <inheritdoc cref="Of"/>
    public static long RoomForDamage(IReadOnlyList<UnitResult> units, long dataBytes) =>
        MostBytes - dataBytes - OfFixedSize(units).Sum(unit => unit.Manifest.Files[MapFile.Name].Bytes);

    private static IEnumerable<UnitResult> OfFixedSize(IEnumerable<UnitResult> units) =>
        units.Where(unit => unit.Manifest.Files.ContainsKey(MapFile.Name));
}
