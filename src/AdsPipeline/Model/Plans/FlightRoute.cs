using AdsPipeline.Geo;
using AdsPipeline.Model.Coverage;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Plans;

/// <summary>One line as it is flown. A plain table has no geometry, and perhaps no lengths.</summary>
internal sealed record Leg(double? LengthKm, double? FerryKm, double? Hours, double Cost, LineSegment? Line);

internal sealed record FlightEffort(double? SurveyKm, double? FerryKm, double? Hours, double Cost);

/// <summary>Flies lines in frame order, each from the end that is nearest to where the last one finished, and prices the flight.</summary>
internal sealed class FlightRoute(SamplingFrame frame, PlanSettings settings, double? transectCost)
{
    private readonly LineSegment[]? centreLines = frame.Strips?.Zip(frame.LengthsKm!, CentreLine).ToArray();

    public string CostBasis => (transectCost, frame.LengthsKm, settings.CostPerHour) switch
    {
        ({ } cost, _, _) => $"{cost:#,0.##} a line",
        (_, null, _) => "1 a line, as neither lengths nor a transect cost are given",
        (_, _, { } rate) => $"{rate:#,0.##} an hour at {settings.SpeedKmh:0} km/h",
        _ => $"an assumed {PlanSettings.AssumedCostPerHour:N0} an hour at {settings.SpeedKmh:0} km/h",
    };

    public IEnumerable<Leg> Legs(IEnumerable<int> ranks)
    {
        Coordinate? position = null;
        foreach (var rank in ranks)
        {
            if (centreLines?[rank] is not { } line)
            {
                yield return Priced(frame.LengthsKm?[rank], null, null);
                continue;
            }

            line = position?.Distance(line.P1) < position?.Distance(line.P0) ? new LineSegment(line.P1, line.P0) : line;
            yield return Priced(line.Length / 1000, (position?.Distance(line.P0) ?? 0) / 1000, line);
            position = line.P1;
        }
    }

    public FlightEffort Effort(IEnumerable<int> ranks)
    {
        var legs = Legs(ranks).ToList();
        double? Sum(Func<Leg, double?> part) => part(legs[0]) is null ? null : legs.Sum(part);

        // Rounding in the sum must not push a flight past a budget that it meets exactly.
        var cost = Math.Round(legs.Sum(leg => leg.Cost), 7);
        return new FlightEffort(Sum(leg => leg.LengthKm), Sum(leg => leg.FerryKm), Sum(leg => leg.Hours), cost);
    }

    private Leg Priced(double? lengthKm, double? ferryKm, LineSegment? line)
    {
        var hours = (lengthKm + (ferryKm ?? 0)) / settings.SpeedKmh;
        var cost = transectCost ?? (hours * (settings.CostPerHour ?? PlanSettings.AssumedCostPerHour)) ?? 1;
        return new Leg(lengthKm, ferryKm, hours, cost, line);
    }

    /// <summary>The axis of the strip's enclosing rectangle that has the strip's length, from its western (else southern) end.</summary>
    private static LineSegment CentreLine(byte[] strip, double lengthKm)
    {
        var corners = MinimumAreaRectangle.GetMinimumRectangle(Wkb.Read(strip)).Coordinates;
        Coordinate Middle(int side) => new LineSegment(corners[side], corners[side + 1]).MidPoint;
        LineSegment[] axes = [new(Middle(0), Middle(2)), new(Middle(1), Middle(3))];
        var axis = axes.MinBy(one => Math.Abs(one.Length - (1000 * lengthKm)))!;
        var (east, north) = (axis.P1.X - axis.P0.X, axis.P1.Y - axis.P0.Y);
        return (Math.Abs(east) > 1e-3 ? east : north) > 0 ? axis : new LineSegment(axis.P1, axis.P0);
    }
}
