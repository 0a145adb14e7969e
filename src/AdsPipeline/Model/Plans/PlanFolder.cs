using System.Text.Json;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Model.Plans;

/// <summary>
/// Where plans are kept: OUT/plans/YEAR when drawn, and OUT/surveys/YEAR once flown and estimated. Runs read both and change neither.
/// </summary>
internal static class PlanFolder
{
    public const string PlanFile = "plan.json";

    private const string Plans = "plans", Surveys = "surveys";

    private static readonly JsonSerializerOptions Strict = new(Json.Options) { RespectNullableAnnotations = true };

    public static string OfPlan(OutputFolder output, int year) => Path.Combine(output.Root, Plans, $"{year}");

    /// <summary>Under the results folder.</summary>
    public static string FlownPlan(int year) => $"{Surveys}/{year}/{PlanFile}";

    /// <summary>Under the results folder.</summary>
    public static string FlownAreas(int year) => $"{Surveys}/{year}/flown_areas.gpkg";

    /// <summary>The results folder that holds a plan; null for one that is kept elsewhere.</summary>
    public static OutputFolder? Around(string planPath) =>
        new FileInfo(PlanFileOf(planPath)).Directory?.Parent is { Name: Plans or Surveys, Parent: { } root }
            ? new OutputFolder(root.FullName)
            : null;

    /// <summary>The year after the latest survey, whether that is in the data or was only estimated.</summary>
    public static int NextYear(OutputFolder output, int latestInData) =>
        1 + Stored(output, Surveys).Select(plan => plan.Summary.Year).Append(latestInData).Max();

    /// <summary>By year, each stored plan as the weights of its transects.</summary>
    public static ILookup<int, PlannedLines> PlannedWeights(OutputFolder output) =>
        Stored(output, Plans).Concat(Stored(output, Surveys)).ToLookup(
            plan => plan.Summary.Year,
            plan => new PlannedLines(
                new(plan.Route.ToDictionary(line => line.TransectId, line => line.Weight)),
                plan.Data.Frame.Strips is null ? null : plan.Data.FrameHash()));

    /// <param name="path">A plan's folder, or any file in it.</param>
    public static FlightPlan Load(string path)
    {
        var file = PlanFileOf(path);
        if (!Path.Exists(path) || !File.Exists(file))
        {
            throw new InputException($"{path}: there is no plan here. Name the folder that `adspipe plan` wrote, which holds {PlanFile}.");
        }

        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(file));
            if (document.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("format", out var format)
                && format.Deserialize<int>() > FlightPlan.CurrentFormat)
            {
                throw new InputException($"{file}: was written by a newer adspipe (format {format}). Upgrade adspipe.");
            }

            return document.Deserialize<FlightPlan>(Strict) is { } plan && IsConsistent(plan)
                ? plan
                : throw new JsonException("Its parts do not agree.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{file}: is not a plan, or is damaged. Restore it, or run `adspipe plan` again as before. {error.Message}", error);
        }
    }

    private static string PlanFileOf(string path) =>
        Directory.Exists(path) ? Path.Combine(path, PlanFile)
        : Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase) ? path
        : Path.Combine(Path.GetDirectoryName(path) ?? "", PlanFile);

    private static bool IsConsistent(FlightPlan plan)
    {
        if (plan is not { Lines.Count: >= 2, Route: not null, Summary.Design: not null, Data.Censuses: not null }
            || plan.Data.Frame is not { Ids.Length: var size } frame)
        {
            return false;
        }

        return plan.Strata >= 1 && !new PlanSettings { Design = plan.Summary.Design }.Check().Any()
            && SamplingDesigns.Obstacle(plan.Summary.Design, plan.Lines.Count, size, plan.KeptFrom is null ? plan.Strata : 1) is null
            && frame.Sizes?.Length == size && (frame.Strips?.Length ?? size) == size
            && plan.Lines.All(line => line is { Rank: >= 0, Weight: > 0 } && line.Rank < size)
            && plan.TransectIds().Distinct().SequenceEqual(plan.Route.Select(line => line.TransectId))
            && (frame.Strips is null || frame.LengthsKm?.Length == size)
            && (plan.Trim is null || (frame.Strips is not null && plan.Trim.Stretches?.Length == size))
            && plan.Data.Auxiliary?.All(year => year?.Values?.Length == size) == true
            && plan.Data.Censuses.All(year => (year.FlownShares?.Length ?? size) == size)
            && plan.Data.Censuses.All(year => year.Damage is { Count: > 0 } && year.Damage.Values.All(values => values.Length == size));
    }

    /// <summary>A damaged plan is passed over here, so that it cannot stop a run; `estimate` reports it.</summary>
    private static IEnumerable<FlightPlan> Stored(OutputFolder output, string kind)
    {
        var folder = Path.Combine(output.Root, kind);
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, PlanFile, SearchOption.AllDirectories) : [];
        return files.Order(StringComparer.Ordinal).Select(Json.TryLoad<FlightPlan>).OfType<FlightPlan>().Where(IsConsistent);
    }
}
