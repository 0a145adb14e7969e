using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Ingest;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Report.Changes;

/// <summary>Measures two consecutive surveys on the ground that both flew, so that a smaller flight is never a fall.</summary>
internal sealed class SurveyPair(SurveyYear before, SurveyYear now, IReadOnlyList<Agent> agents)
{
    public static IEnumerable<WorkUnit> Units(PlanContext plan)
    {
        var surveys = plan.Surveys();
        return
            from pair in surveys.Zip(surveys.Skip(1))
            where pair.First.HasSurveyedAreas || pair.Second.HasSurveyedAreas
            select new SurveyPair(pair.First, pair.Second, plan.Config.Agents).Unit();
    }

    private static double Hectares(double squareMetres) => squareMetres / Geo.Units.SquareMetresPerHectare;

    private static double? Hectares(List<Polygon>? parts) => parts is null ? null : Hectares(parts.Sum(part => part.Area));

    private static List<Polygon> Shared(List<Polygon>? first, List<Polygon>? second)
    {
        if (first is null || second is null)
        {
            return first ?? second!;
        }

        var both = OverlayNGRobust.Overlay(
            Wkb.Factory.CreateMultiPolygon([.. first]), Wkb.Factory.CreateMultiPolygon([.. second]), SpatialFunction.Intersection);
        return [.. Dissolve.Parts(both)];
    }

    private WorkUnit Unit() =>
        new WorkUnit($"common ground {now.Year}", Write) { Year = now.Year }.Reads(before, now).With("agents", agents);

    private void Write(UnitContext unit)
    {
        var flownBefore = before.Surveyed();
        var flownNow = now.Surveyed();
        var shared = Shared(flownBefore, flownNow);
        unit.Write([new CommonGround(now.Year, before.Year, Hectares(shared)!.Value, Hectares(flownNow), Hectares(flownBefore))]);

        var ground = new PolygonZones(shared);
        var earlier = Footprints(before, ground);
        var later = Footprints(now, ground);
        unit.Write(
            from subject in later.Keys.Union(earlier.Keys)
            let row = new CommonGroundDamage(
                now.Year, subject.Breakdown, subject.Agent, subject.Code,
                later.GetValueOrDefault(subject), earlier.GetValueOrDefault(subject))
            where row.FootprintHa > 0 || row.PreviousFootprintHa > 0
            select row);
    }

    private Dictionary<Subject, double> Footprints(SurveyYear survey, PolygonZones ground)
    {
        var features = survey.Features().Where(feature => feature.Footprint is not null).ToList();
        var overlay = new ZoneOverlay(ground, ShapeSet.Of(features.ConvertAll(feature => feature.Footprint!)));
        return features.Index()
            .SelectMany(entry => SubjectsOf(entry.Item).Distinct(), (entry, subject) => (entry.Index, Subject: subject))
            .GroupBy(entry => entry.Subject, entry => new Patch(entry.Index))
            .ToDictionary(
                patches => patches.Key,
                patches => Hectares(Measures.Sum(overlay.Measure(patches).ByZone).WithoutRounding().Footprint));
    }

    private IEnumerable<Subject> SubjectsOf(DamageFeature feature)
    {
        foreach (var row in feature.Observations)
        {
            yield return new(Breakdown.Cause, Agent.All.Name, row.DcaCode);
            foreach (var agent in agents.Where(agent => DamageFeature.Matches(agent, row)))
            {
                yield return new(Breakdown.Agent, agent.Name, null);
                yield return new(Breakdown.Host, agent.Name, row.HostCode);
            }
        }
    }

    private readonly record struct Subject(Breakdown Breakdown, string Agent, string? Code);
}
