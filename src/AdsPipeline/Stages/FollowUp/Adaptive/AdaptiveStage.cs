using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Trees;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Stages.Preparation.Ingest;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>Samples one grid of counts adaptively, and simulates whether that pays.</summary>
internal sealed class AdaptiveStage : Stage
{
    public const string StageName = "adaptive", NetworksFile = "adaptive/networks.gpkg";

    private const string CrownsSource = "crowns";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [IngestStage.StageName];

    public override IReadOnlyList<string> Uses => [CrownsStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(AdaptiveSettings)];

    public override IReadOnlyList<Type> Tables =>
        [typeof(AdaptiveGridRow), typeof(AdaptiveEstimateRow), typeof(AdaptiveNetworkRow), typeof(AdaptiveSimulationRow)];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<AdaptiveSettings>() is null ? "pipeline.yaml has no `adaptive` section" : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, crs, seed) = (plan.Config.Get<AdaptiveSettings>(), plan.Crs(), plan.Config.Seed);
        var agent = plan.Config.Agents.First(known => known.Name == (settings.Agent ?? Agent.All.Name));
        WorkUnit Sampling(Func<UnitContext, CountSource> read) =>
            new WorkUnit(StageName, unit => Run(unit, read(unit), settings, seed, crs))
                .With(StageName, settings).With("agent", agent).With("crs", crs.Wkt).With("seed", seed);

        if (plan.File(settings.Counts) is { } file)
        {
            return [Sampling(unit => FromFile(unit, file, settings, agent)).Reads(file)];
        }

        if (settings.Agent is null && plan.Ran(CrownsStage.StageName))
        {
            return [Sampling(_ => FromCrowns(plan, settings)).Reads(plan.Results(CrownsStage.StageName))];
        }

        var survey = plan.ChooseSurvey(settings.Year, "adaptive.year");
        MappedCounts Points(UnitContext unit) => TreeCounting.Of(TreeMap.OfSurvey(plan.Crs(), survey, agent), settings, unit.Warn);
        return [Sampling(unit => new("survey points", survey.Year, agent.Name, Points(unit))).Reads(survey)];
    }

    public override IEnumerable<string> Summarise(PlanContext plan) => plan.Rows<AdaptiveGridRow>().Select(grid => grid.Verdict);

    private static CountSource FromFile(UnitContext unit, SourceFile file, AdaptiveSettings settings, Agent agent)
    {
        using var source = unit.Open(file);
        return new(file.Name, settings.Year, settings.Agent, TreeCounting.Read(source, settings, agent, unit.Warn));
    }

    private static CountSource FromCrowns(PlanContext plan, AdaptiveSettings settings)
    {
        var (counts, year) = DetectedCrowns.Read(plan, settings);
        return new(CrownsSource, year, null, counts);
    }

    private static void Run(UnitContext unit, CountSource source, AdaptiveSettings settings, long seed, Crs projectCrs)
    {
        var (map, survey) = (source.Map, new AdaptiveSurvey(source.Map, settings, seed));
        var simulation = survey.Simulate(unit.Parallel);
        var verdict = survey.Verdict(simulation)
            + (source.Name == CrownsSource ? " These errors take the crowns as true, and leave out trees missed or found wrongly." : "");
        byte[]? InProjectCrs(Geometry outline) =>
            map.Crs is { } own && Reprojection.Between(own, projectCrs).Apply(outline) ? Wkb.Write(outline) : null;

        unit.Write([new AdaptiveGridRow(
            source.Name, source.Year, source.Agent, map.CellM, map.Counts.Strips, map.Counts.Columns, survey.Design.MinCount,
            survey.Design.Networks.Count, map.Counts.Total, string.Join(',', survey.StripNumbers), verdict)]);
        unit.Write(survey.Estimates(unit.Warn));
        unit.Write(simulation);
        unit.Write(survey.NetworkRows().Zip(survey.Networks, (row, network) => row with { GeomWkb = InProjectCrs(map.Outline(network)) }));
        NetworkFile.Write(unit.PublishedFile(NetworksFile), survey);
    }

    private sealed record CountSource(string Name, int? Year, string? Agent, MappedCounts Map);
}
