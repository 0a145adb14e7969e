using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Model.Sources;

internal static class SourceOpening
{
    private const string LossesPrefix = "lost from ";

    /// <summary>
    /// Unpacks a source, if it is an archive, where a killed run's leftovers are cleared. What is logged while it is read
    /// becomes the unit's warnings.
    /// </summary>
    public static OpenSource Open(this UnitContext unit, SourceFile source) => new(source, unit.Scratch, log =>
    {
        foreach (var warning in log.Warnings)
        {
            unit.Warn(warning);
        }

        if (log.Losses is { Count: > 0 } losses)
        {
            unit.Set(LossesPrefix + source.Key, losses);
        }
    });

    /// <summary>What the units so far could not read of their sources, in whole sentences.</summary>
    public static List<string> Losses(this PlanContext plan) =>
    [
        .. plan.AllResults
            .SelectMany(result => result.Manifest.Values.Keys
                .Where(name => name.StartsWith(LossesPrefix, StringComparison.Ordinal))
                .SelectMany(result.Get<List<string>>))
            .Distinct(),
    ];

    /// <summary>The `crs` setting, else the file's own. It is never guessed.</summary>
    public static Crs CrsOf(this SourceFile file, Crs? stated, string part)
    {
        if (file.Settings.Crs is { } given)
        {
            return Crs.Parse(given);
        }

        return stated ?? throw new InputException(
            $"{part}: states no coordinate reference system (a shapefile needs its .prj). "
            + $"Give it with the `crs` setting{Owner(file)}, such as crs: EPSG:26913.");
    }

    public static void WarnOfBallpark(this SourceFile file, Crs source, Crs target, string part, ReadLog log)
    {
        if (!source.IsSame(target) && Reprojection.IsBallpark(source, target))
        {
            log.Warn(
                $"{part}: no datum shift is known from {source} to {target}, "
                + "so a ballpark transformation was used, and places may be "
                + "off by up to a few hundred metres. This happens where a system names an ellipsoid but no datum. "
                + $"Give the full system with the `crs` setting{Owner(file)}, such as crs: EPSG:26713.");
        }
    }

    private static string Owner(SourceFile file) => file.Key == "" ? "" : $" of {file.Key}";
}
