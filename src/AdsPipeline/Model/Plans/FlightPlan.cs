using System.Text.Json.Serialization;
using AdsPipeline.Geo;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Plans;

/// <summary>
/// A drawn plan, with all that `estimate` will need a season later, whatever has become of the project. It is stored as plan.json.
/// </summary>
internal sealed record FlightPlan
{
    /// <summary>Format 1 has whole lines, measures the footprint, and does not say how much of a past transect was flown.</summary>
    public const int CurrentFormat = 2;

    public required int Format { get; init; }

    public required PlanSummary Summary { get; init; }

    public required IReadOnlyList<PlanError> Errors { get; init; }

    public required IReadOnlyList<PlanLine> Route { get; init; }

    public required long Seed { get; init; }

    public required int Strata { get; init; }

    /// <summary>The year of the plan whose lines were kept.</summary>
    public int? KeptFrom { get; init; }

    /// <summary>In frame order.</summary>
    public required IReadOnlyList<SampledLine> Lines { get; init; }

    public required PlanningData Data { get; init; }

    /// <summary>Null for whole lines.</summary>
    public LineTrim? Trim { get; init; }

    /// <summary>What the user should know of how the plan was made, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Ways in which it falls short of what was asked, or cannot be trusted.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For format 1, the past surveys with what the results know of how much of them was flown. Only change uses it.</summary>
    [JsonIgnore]
    public IReadOnlyList<YearSeries>? SurveysAsFlown { get; init; }

    public int[] TransectIds() => [.. Lines.Select(line => Data.Frame.Ids[line.Rank])];

    public StripAxis AxisOf(SampledLine line) => new(Data.Frame.Strips![line.Rank], Data.Frame.LengthsKm![line.Rank]);

    /// <summary>The ground that is to be mapped from a line. A plan from a plain table has none.</summary>
    public Geometry StripOf(SampledLine line) =>
        Trim is null ? Wkb.Read(Data.Frame.Strips![line.Rank]) : AxisOf(line).StripOf(Trim.Stretches[line.Rank]);
}
