using AdsPipeline.Model.Coverage;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Plans;

/// <summary>One line as it is flown. A plain table has no geometry, and perhaps no lengths.</summary>
internal sealed record Leg(double? LengthKm, double? FerryKm, double? Hours, double Cost, LineSegment? Line);

internal sealed record FlightEffort(double? SurveyKm, double? FerryKm, double? Hours, double Cost);

/// <summary>Flies lines in frame order, each in the direction that makes the whole ferry shortest, and prices the flight.</summary>
/// <param name="trimmed">The part of each line that is flown; null for whole lines.</param>
internal sealed class FlightRoute(SamplingFrame frame, Stretch[]? trimmed, PlanSettings settings, double? transectCost)
{
    // Of two equally short routes, rounding must not choose the one that starts in the east.
    private const double TieMetres = 1e-3;

    private readonly LineSegment[]? lines =
        frame.Axes()?.Select((axis, rank) => trimmed is null ? axis.Line : axis.LineOf(trimmed[rank])).ToArray();

    public string CostBasis => (transectCost, frame.LengthsKm, settings.CostPerHour) switch
    {
        ({ } cost, _, _) => $"{cost:#,0.##} a line",
        (_, null, _) => "1 a line, as neither lengths nor a transect cost are given",
        (_, _, { } rate) => $"{rate:#,0.##} an hour at {settings.SpeedKmh:0} km/h",
        _ => $"an assumed {PlanSettings.AssumedCostPerHour:N0} an hour at {settings.SpeedKmh:0} km/h",
    };

    public List<Leg> Legs(int[] ranks)
    {
        if (lines is null)
        {
            return [.. ranks.Select(rank => Priced(frame.LengthsKm?[rank], null, null))];
        }

        var legs = new List<Leg>();
        foreach (var line in Directed([.. ranks.Select(rank => lines[rank])]))
        {
            var ferry = legs.Count == 0 ? 0 : legs[^1].Line!.P1.Distance(line.P0);
            legs.Add(Priced(line.Length / 1000, ferry / 1000, line));
        }

        return legs;
    }

    public FlightEffort Effort(int[] ranks)
    {
        var legs = Legs(ranks);
        double? Sum(Func<Leg, double?> part) => part(legs[0]) is null ? null : legs.Sum(part);

        // Rounding in the sum must not push a flight past a budget that it meets exactly.
        var cost = Math.Round(legs.Sum(leg => leg.Cost), 7);
        return new FlightEffort(Sum(leg => leg.LengthKm), Sum(leg => leg.FerryKm), Sum(leg => leg.Hours), cost);
    }

    /// <summary>Works back from the last line to find the least ferry that is left after flying each line either way.</summary>
    private static IEnumerable<LineSegment> Directed(LineSegment[] lines)
    {
        var ways = Array.ConvertAll(lines, line => new[] { line, new LineSegment(line.P1, line.P0) });
        var left = new double[lines.Length, 2];
        double Onward(Coordinate? from, int line, int way) => (from?.Distance(ways[line][way].P0) ?? 0) + left[line, way];
        for (var line = lines.Length - 2; line >= 0; line--)
        {
            for (var way = 0; way < 2; way++)
            {
                var end = ways[line][way].P1;
                left[line, way] = Math.Min(Onward(end, line + 1, 0), Onward(end, line + 1, 1));
            }
        }

        Coordinate? position = null;
        for (var line = 0; line < lines.Length; line++)
        {
            var way = Onward(position, line, 1) < Onward(position, line, 0) - TieMetres ? 1 : 0;
            position = ways[line][way].P1;
            yield return ways[line][way];
        }
    }

    private Leg Priced(double? lengthKm, double? ferryKm, LineSegment? line)
    {
        var hours = (lengthKm + (ferryKm ?? 0)) / settings.SpeedKmh;
        var cost = transectCost ?? (hours * (settings.CostPerHour ?? PlanSettings.AssumedCostPerHour)) ?? 1;
        return new Leg(lengthKm, ferryKm, hours, cost, line);
    }
}
