using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.Preparation.Zones;

/// <summary>Reads each layer of zones, measures each year in them, and then writes each year's rows.</summary>
internal sealed class ZonesStage : Stage
{
    public const string StageName = "zones";

    private const string StepFile = "step.bin";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(ZoneLayers)];

    public override IReadOnlyList<Type> Tables => [typeof(Zone), typeof(ZoneDamage)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanSteps, PlanRows];

    public static string RowsUnit(int year) => $"rows_{year}";

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<ZoneLayers>() is { Count: > 0 } ? null : "the configuration has no `zones`";

    public override MemoryNeed UnitMemory(PlanContext plan) => OverlayMemory.OfHistory(plan.ShapeYears());

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var frame = plan.Frame();
        foreach (var (layer, source) in plan.Config.Get<ZoneLayers>())
        {
            var file = plan.File(source);
            yield return new WorkUnit(LayerUnit(layer), unit => unit.Write(new ZoneReading(unit, layer, file, frame).Read()))
                .Reads(file, frame).With("zones", source).With("the layer's name", layer);
        }
    }

    private static string LayerUnit(string layer) => $"layer_{layer}";

    private static List<UnitResult> Layers(PlanContext plan) =>
        [.. plan.Config.Get<ZoneLayers>().Keys.Select(layer => plan.Result(StageName, LayerUnit(layer)))];

    /// <summary>Zones are numbered through all layers, so a unit depends on the layers' order too.</summary>
    private static WorkUnit ReadingLayers(WorkUnit unit, List<UnitResult> layers) =>
        unit.Reads(layers.Select(layer => layer.Only<Zone>())).With("the order of the layers", layers.Select(layer => layer.Name));

    private static IEnumerable<WorkUnit> PlanSteps(PlanContext plan)
    {
        var layers = Layers(plan);
        var years = plan.ShapeYears();
        var surveys = plan.Surveys().ToDictionary(survey => survey.Year);
        var zones = new Lazy<PolygonZones>(() =>
            new([.. layers.SelectMany(layer => layer.Rows<Zone>()).Select(zone => Wkb.Read(zone.GeomWkb))]));
        return years.Select((year, index) =>
        {
            void Work(UnitContext unit) =>
                ZoneStep.Measure(unit, zones.Value, year.Load(), years[..index], surveys[year.Year].Surveyed()).Write(unit.File(StepFile));

            return ReadingLayers(new WorkUnit(year.Year, Work), layers).Reads(years[..(index + 1)]).Reads(surveys[year.Year]);
        });
    }

    private static IEnumerable<WorkUnit> PlanRows(PlanContext plan)
    {
        var layers = Layers(plan);
        var agents = plan.Config.Agents;
        var steps = plan.ShapeYears().ConvertAll(year => plan.Result(StageName, year.Year));
        var zones = new Lazy<List<Zone>>(() => [.. layers.SelectMany(layer => layer.Rows<Zone>())]);
        return steps.Select((step, index) =>
        {
            var year = step.Year!.Value;
            var soFar = steps[..(index + 1)];
            void Work(UnitContext unit)
            {
                var rows = Rows(year, zones.Value, agents, soFar.ConvertAll(one => ZoneStep.Read(one.File(StepFile)!)));
                unit.Write(new CountedRows<ZoneDamage>(checked(zones.Value.Count * agents.Count), rows));
            }

            return ReadingLayers(new WorkUnit(RowsUnit(year), Work) { Year = year, IsTrivial = true }, layers)
                .Reads(soFar).With("agents", agents.Select(agent => agent.Name));
        });
    }

    /// <param name="steps">Up to and including the year.</param>
    private static IEnumerable<ZoneDamage> Rows(int year, List<Zone> zones, IReadOnlyList<Agent> agents, List<ZoneStep> steps)
    {
        var surveyed = steps[^1].SurveyedShares;
        for (var agent = 0; agent < agents.Count; agent++)
        {
            var cumulative = new double[zones.Count];
            foreach (var damaged in steps.SelectMany(step => step.ByAgent[agent]))
            {
                cumulative[damaged.Zone] += damaged.Areas.InHectares().New;
            }

            var now = new DamagedZone[zones.Count];
            foreach (var damaged in steps[^1].ByAgent[agent])
            {
                now[damaged.Zone] = damaged;
            }

            for (var zone = 0; zone < zones.Count; zone++)
            {
                var areas = now[zone].Areas.InHectares();
                yield return new ZoneDamage(
                    zones[zone].ZoneLayer, zones[zone].ZoneName, year, agents[agent].Name,
                    areas.Footprint, areas.Affected, areas.Unrated, areas.New, cumulative[zone],
                    double.IsNaN(now[zone].Trees) ? null : now[zone].Trees, surveyed.Length == 0 ? null : surveyed[zone]);
            }
        }
    }
}

internal static class ZoneResults
{
    /// <summary>The unit that holds a year's <see cref="ZoneDamage"/> rows; null without zones.</summary>
    public static UnitResult? ZoneYear(this PlanContext plan, int year) =>
        plan.Ran(ZonesStage.StageName) ? plan.Result(ZonesStage.StageName, ZonesStage.RowsUnit(year)) : null;

    /// <summary>A year's rows without the zeros of named agents, which are most of them.</summary>
    public static List<ZoneDamage> DamagedOrAll(this UnitResult year)
    {
        var table = TableDefinition.Of<ZoneDamage>();
        using var database = Database.InMemory();
        return database.Select<ZoneDamage>(
            $"FROM ({table.SelectFrom([year.File(UnitResult.TablePath(table))!])}) WHERE agent = ? OR footprint_ha > 0", Agent.All.Name);
    }
}
