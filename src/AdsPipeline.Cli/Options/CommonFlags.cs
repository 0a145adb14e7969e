using System.CommandLine;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Cli.Options;

/// <summary>Flags that several commands have, so that each is spelled and limited alike in all.</summary>
internal static class CommonFlags
{
    public const long DefaultSeed = 1;

    public static Flag<long> Seed() => new("--seed", "N", new("The seed of every random draw."));

    public static long OrDefault(this Flag<long> seed, ParseResult parsed) => seed.Value(parsed) ?? DefaultSeed;

    public static Flag<int> Threads() =>
        new("--threads", "N", new("Threads to use; all cores by default. Results do not depend on it.") { Min = 1, Max = 1024 });

    public static TextFlag Crs() =>
        new("--crs", "CRS", "The file's coordinate system, where it states none or a wrong one, such as EPSG:26913.");

    public static TextFlag Output() => new("--output", "DIR", "The results folder, in place of the configuration's `output`.");

    /// <summary>Where a command writes files of its own.</summary>
    public static TextFlag To(string helpName, string description) => new("--to", helpName, description);

    public static TextFlag GeoPackage(string description) => new("--geopackage", "FILE.gpkg", description);

    public static Flag<int> Year(string name, string description) =>
        new(name, "YEAR", new(description) { Min = SurveySource.FirstYear, Max = SurveySource.LastYear });

    public static Flag<MissingRows> Missing() =>
        new("--missing", "unflown|zero", new("What a transect with no row in the table means; unflown by default."));
}
