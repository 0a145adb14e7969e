using System.Text.Json.Nodes;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Report.Answers;
using AdsPipeline.Report.Queries;

namespace AdsPipeline.Report;

/// <param name="Columns">Each heading, with the class that styles its cells: text, number or code.</param>
/// <param name="Reading">One line on what the table shows.</param>
internal sealed record PageTable(string Title, string Reading, string Source, string[][] Columns, List<string[]> Rows);

/// <summary>The tables that say where the results came from and what was wrong with the data.</summary>
internal static class Provenance
{
    private const int MostProblems = 50;

    /// <summary>They change no result, so they must not change the page either.</summary>
    private static readonly string[] OperatingKeys = ["output", "lock_wait_s", "memory_mb", "slurm", "schedule"];

    /// <summary>Each setting under its dotted key, with defaults filled in.</summary>
    public static List<string[]> Settings(PipelineConfig config) =>
    [
        .. JsonNode.Parse(config.ToJson())!.AsObject().Where(section => !OperatingKeys.Contains(section.Key))
            .SelectMany(section => Flatten(section.Key, section.Value)),
    ];

    public static IEnumerable<PageTable> Tables(Datasets data, List<string[]> settings, long seed, string ground) =>
    [
        Flown(data.Rows<FlownYear>("coverage"), ground),
        Sources(data.Rows<SourceQuality>("sources")),
        Problems(data.Rows<ProblemCount>("problems")),
        new("Settings", $"The seed is {seed}. The same files and settings give the same results.", "pipeline_run",
            [["Setting", "text"], ["Value", "code"]], settings),
    ];

    private static IEnumerable<string[]> Flatten(string key, JsonNode? node) => node switch
    {
        JsonObject mapping => mapping.SelectMany(entry => Flatten($"{key}.{entry.Key}", entry.Value)),
        JsonArray list when list.Any(item => item is JsonObject) => list.SelectMany((item, index) => Flatten($"{key}[{index}]", item)),
        JsonArray { Count: 0 } or null => [],
        JsonArray list => [[key, string.Join(", ", list)]],
        _ => [[key, node.ToString()]],
    };

    private static PageTable Flown(List<FlownYear> years, string ground)
    {
        var partly = years.Where(year => year.Kind != SurveyKind.Census).Select(year => year.Year).ToList();
        var assumed = years.Count(year => year is { Kind: SurveyKind.Census, FlownShare: null });
        var when = partly.Count > 5 ? $"{partly.Count} years" : string.Join(", ", partly);
        string?[] findings =
        [
            partly.Count > 0 ? $"Part of {ground} was not flown in {when}." : null,
            assumed > 0 ? $"The area flown is not recorded for {Wording.Count(assumed, "survey")}, so all of {ground} is assumed." : null,
            partly.Count + assumed == 0 ? $"Every survey covered {ground}." : null,
        ];
        return new(
            "Area flown", string.Join(' ', findings.OfType<string>()), "survey_coverage",
            [["Year", "text"], ["Survey", "text"], [$"Share of {ground} flown", "number"], ["Transects not flown", "number"]],
            years.ConvertAll<string[]>(year =>
            [
                $"{year.Year}",
                $"{year.Kind}",
                year.FlownShare is { } share ? Wording.Percent(share) : "not recorded",
                year.FlownShare is null ? "" : $"{year.Transects - year.TransectsFlown:N0}",
            ]));
    }

    private static PageTable Sources(List<SourceQuality> files) => new(
        "Sources",
        $"{Wording.Count(files.Count, "file")} gave {Wording.Count(files.Sum(file => file.FeaturesRead) ?? 0, "survey feature")}.",
        "source_quality",
        [
            ["File", "text"], ["Setting", "text"], ["Bytes", "number"], ["Features", "number"], ["Repaired", "number"],
            ["Left out", "number"], ["SHA-256", "code"],
        ],
        files.ConvertAll<string[]>(file =>
        [
            file.Source, file.Setting, $"{file.Bytes:N0}", $"{file.FeaturesRead:N0}",
            $"{file.FeaturesRepaired:N0}", $"{file.FeaturesLeftOut:N0}",
            file.Sha256,
        ]));

    private static PageTable Problems(List<ProblemCount> problems)
    {
        long Total(string action) => problems.Where(problem => problem.Action == action).Sum(problem => problem.Features);
        var reading = problems.Count == 0
            ? "No feature had to be repaired or left out."
            : $"{Wording.Count(Total("repaired"), "feature")} repaired and {Total("left_out"):N0} left out."
                + (problems.Count > MostProblems ? $" The {MostProblems} commonest of {problems.Count:N0} problems are listed." : "");
        return new(
            "Repairs", reading, "ingest_problem", [["Problem", "text"], ["Action", "text"], ["Features", "number"], ["Files", "number"]],
            [.. problems.Take(MostProblems)
                .Select(row => new[] { row.Problem, row.Action.Replace('_', ' '), $"{row.Features:N0}", $"{row.Files:N0}" })]);
    }

    private sealed record FlownYear(int Year, SurveyKind Kind, int Transects, int? TransectsFlown, double? FlownShare);

    private sealed record SourceQuality(
        string Source, string Setting, long Bytes, string Sha256, long? FeaturesRead, long? FeaturesRepaired, long? FeaturesLeftOut);

    private sealed record ProblemCount(string Problem, string Action, long Features, long Files);
}
