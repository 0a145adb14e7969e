using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.Preparation.Zones;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Summary;

/// <summary>What a line of the summary is about. Members that do not apply are null.</summary>
/// <param name="Group">A cause's family, or a zone's layer.</param>
internal sealed record Subject(string? Agent, string? Group = null, string? Code = null, string? Name = null);

/// <summary>A subject in one year.</summary>
internal sealed record Figures(double AffectedHa, Rating Rating, double? SurveyedShare = null)
{
    public double FootprintHa => Rating.FootprintHa;
}

/// <param name="Before">Null in the first survey.</param>
/// <param name="FlightNote">Why the footprints may differ for want of flying; null if both surveys saw the same ground.</param>
internal sealed record SummaryLine(Subject Subject, Figures Now, Figures? Before, string? FlightNote)
{
    public bool? SameGround => Before is null ? null : FlightNote is null;

    public string? Note => YearSummary.Sentences(FlightNote, Before is null ? null : Now.Rating.NoteSince(Before.Rating));
}

/// <summary>The lines of one year's summary, each beside the same line of the survey before.</summary>
internal sealed class YearSummary(SummaryInputs now, SummaryInputs? before, List<Zone> zones)
{
    private const double NotableShare = 0.01;

    public int Year => now.Year;

    public int? PreviousYear => before?.Year;

    /// <summary>What is known of the two flights as wholes.</summary>
    public IReadOnlyList<string> Cautions => field ??= [.. SampleCautions(), .. FlightCautions()];

    /// <summary>Null if there are none.</summary>
    public static string? Sentences(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;

    public List<SummaryLine> Agents() => Pair(year => year.Overlay.Rows<DamageTotal>().Select(row => (
        new Subject(row.Agent),
        new Figures(row.AffectedHa, new(row.Year, row.FootprintHa, row.UnratedHa, row.RatingMethod), row.SurveyedShare))));

    public IEnumerable<SummaryLine> Causes() =>
        Pair(year => year.Overlay.Rows<DamageByCause>().Select(row => (
            new Subject(null, row.Family, row.DcaCode, row.Name),
            new Figures(row.AffectedHa, new(row.Year, row.FootprintHa, row.UnratedHa, row.RatingMethod)))))
        .OrderByDescending(line => line.Now.FootprintHa);

    public IEnumerable<SummaryLine> Hosts() =>
        Pair(year => year.Overlay.Rows<DamageByHost>().Select(row => (
            new Subject(row.Agent, null, row.HostCode, row.Name),
            new Figures(row.AffectedHa, new(row.Year, row.FootprintHa, row.UnratedHa, row.RatingMethod)))))
        .GroupBy(line => line.Subject.Agent)
        .SelectMany(agent => agent.OrderByDescending(line => line.Now.FootprintHa));

    /// <summary>Every zone has a line for `all`, and one for each agent that damaged it in either year.</summary>
    public IEnumerable<SummaryLine> Zones()
    {
        var outside = zones.Where(zone => zone.StudyShare == 0).Select(zone => (zone.ZoneLayer, zone.ZoneName)).ToHashSet();
        return Pair(ZoneFigures)
            .GroupBy(line => (line.Subject.Group!, line.Subject.Name!))
            .SelectMany(zone => zone.Select(line => WithZoneNote(line, zone.First(), outside.Contains(zone.Key))));
    }

    private static IEnumerable<(Subject, Figures)> ZoneFigures(SummaryInputs year)
    {
        var methods = year.Overlay.Rows<DamageTotal>().ToDictionary(row => row.Agent, row => row.RatingMethod);
        return
            from row in year.Zones?.DamagedOrAll() ?? []
            let rating = new Rating(row.Year, row.FootprintHa, row.UnratedHa, row.UnratedHa < row.FootprintHa ? methods[row.Agent] : null)
            select (new Subject(row.Agent, row.ZoneLayer, null, row.ZoneName), new Figures(row.AffectedHa, rating, row.SurveyedShare));
    }

    /// <param name="all">The zone's line for `all`, which has its flown share in both years.</param>
    private SummaryLine WithZoneNote(SummaryLine line, SummaryLine all, bool isOutside)
    {
        var flown = all.Now.SurveyedShare;
        var flownBefore = all.Before?.SurveyedShare;
        var caution =
            flown == 0 ? $"The zone was not flown in {Year}."
            : Math.Abs(flown - flownBefore ?? 0) > NotableShare
                ? $"The flown share of the zone went from {100 * flownBefore:0.#}% to {100 * flown:0.#}%."
            : flown is null && isOutside ? "The zone lies outside the study area."
            : flown > 1 - NotableShare && flownBefore > 1 - NotableShare ? null
            : line.FlightNote;
        return line with { Now = line.Now with { SurveyedShare = flown }, FlightNote = caution };
    }

    private List<SummaryLine> Pair(Func<SummaryInputs, IEnumerable<(Subject Subject, Figures Figures)>> figuresOf)
    {
        var current = figuresOf(now).ToList();
        var previous = before is null ? [] : figuresOf(before).ToList();
        var currentBySubject = current.ToDictionary();
        var previousBySubject = previous.ToDictionary();
        var flightNote = Sentences(Cautions);
        Figures Nothing(int year) => new(0, new Rating(year, 0, 0, null));
        return
        [
            .. from subject in current.Concat(previous).Select(line => line.Subject).Distinct()
               let figures = currentBySubject.GetValueOrDefault(subject) ?? Nothing(Year)
               let earlier = before is null ? null : previousBySubject.GetValueOrDefault(subject) ?? Nothing(before.Year)
               select new SummaryLine(subject, figures, earlier, flightNote),
        ];
    }

    private IEnumerable<string> SampleCautions() =>
        from year in (SummaryInputs?[])[now, before]
        where year is { IsSample: true }
        select $"{year.Year} is a sample, so its areas are only what was seen from the lines flown.";

    private IEnumerable<string> FlightCautions()
    {
        if (before is null || !(now.Survey.HasSurveyedAreas || before.Survey.HasSurveyedAreas))
        {
            yield break;
        }

        if (now.Survey.Surveyed() is not { } flown || before.Survey.Surveyed() is not { } flownBefore)
        {
            var unknown = now.Survey.HasSurveyedAreas ? before.Year : now.Year;
            yield return $"What was flown in {unknown} is not recorded, so a change may only reflect the flights.";
            yield break;
        }

        var either = Area([.. flown, .. flownBefore]);
        var both = Area(flown) + Area(flownBefore) - either;
        if (both < (1 - NotableShare) * either)
        {
            yield return $"Of the ground flown in {before.Year} or {Year}, {Math.Max(0, 100 * both / either):0.#}% was flown in both, "
                + "so a change may only reflect the flights.";
        }
    }

    private static double Area(IReadOnlyList<Geometry> polygons)
    {
        var shapes = ShapeSet.Of(polygons);
        return new PatchOverlay(shapes).Total(shapes.AsPatches()).Footprint;
    }
}
